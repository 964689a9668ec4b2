import { h, type VNode } from "vue";

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly group: string;
}

export function select(
  name: string,
  choices: readonly Choice[],
  chosen: string,
  choose: (value: string) => void,
): VNode {
  const groups = [...new Set(choices.map(({ group }) => group))].map((group) => {
    const members = choices.filter((choice) => choice.group === group);
    const options = members.map(({ value, label }) =>
      h("option", { value, selected: value === chosen }, label),
    );
    return h("optgroup", { label: group }, options);
  });
  const onChange = ({ target }: Event): void => choose((target as HTMLSelectElement).value);
  return h("select", { class: "choice", "aria-label": name, onChange }, groups);
}
