import type { ValidationResult } from "@ucp/core/validate";
import { computed, defineComponent, h, onMounted, reactive, ref, shallowRef, type VNode, watch } from "vue";
import type { Edition } from "../manifest.js";
import { select } from "./controls.js";
import { EditionSwitch, useEdition } from "./edition-switch.js";
import { type Finding, findingsIn, piecesOf } from "./findings.js";

interface Validator {
  with(...extensions: unknown[]): Validator;
  validate(value: unknown): ValidationResult;
}

/** Each edition's generated validators, fetched when it is chosen. */
export type Loaders = Record<string, () => Promise<Record<string, unknown>>>;

/** Outlives the page, so that a payload can be tried on one release after another. It is never stored. */
const state = reactive({ text: undefined as string | undefined, type: "", extensions: new Set<string>() });

export const Playground = defineComponent(
  ({ editions, loaders }: { editions: readonly Edition[]; loaders: Loaders }) => {
    const edition = useEdition(editions);
    const loaded = shallowRef<{ id: string; exports: Record<string, unknown> | undefined }>();
    const editor = ref<HTMLTextAreaElement>();
    const load = async ({ id }: Edition): Promise<void> => {
      const exports = await loaders[id]?.().catch(() => undefined);
      if (id === edition.value.id) loaded.value = { id, exports };
    };
    onMounted(() => watch(edition, load, { immediate: true }));

    const operation = computed(() => {
      const { operations } = edition.value;
      return operations.find(({ type }) => type === state.type) ?? operations[0];
    });
    const offered = computed(() =>
      edition.value.extensions.filter((one) => one.extends.includes(operation.value?.type ?? "")),
    );
    const text = computed(() => state.text ?? operation.value?.sample ?? "");
    const findings = computed(() => {
      const exports = loaded.value?.id === edition.value.id ? loaded.value.exports : undefined;
      if (!exports || !operation.value) return undefined;
      const chosen = offered.value.filter(({ name }) => state.extensions.has(name));
      const validator = (exports[operation.value.exportName] as Validator).with(
        ...chosen.map(({ exportName }) => exports[exportName]),
      );
      return findingsIn(text.value, (value) => validator.validate(value));
    });

    const controls = (): VNode[] => {
      const choices = edition.value.operations.map(({ type, capability }) => ({
        value: type,
        label: type,
        group: capability,
      }));
      const boxes = offered.value.map(({ name, exportName }) => {
        const onChange = (): unknown => state.extensions.delete(name) || state.extensions.add(name);
        const box = h("input", { type: "checkbox", checked: state.extensions.has(name), onChange });
        return h("label", { title: name, key: name }, [box, exportName]);
      });
      return [
        h("div", { class: "controls" }, [
          h(EditionSwitch, { editions }),
          select("Operation", choices, operation.value?.type ?? "", (type) => Object.assign(state, { type })),
          h(
            "button",
            { class: "choice", onClick: () => Object.assign(state, { text: undefined }) },
            "Use a sample",
          ),
        ]),
        h("div", { class: "controls", role: "group", "aria-label": "Extensions" }, boxes),
      ];
    };
    const markedText = (): VNode => {
      const pieces = piecesOf(text.value, findings.value ?? []);
      return h("div", { class: "editor" }, [
        h("pre", { "aria-hidden": true }, [
          ...pieces.map((one) => (one.isMarked ? h("mark", one.text) : one.text)),
          "\n",
        ]),
        h("textarea", {
          ref: editor,
          value: text.value,
          "aria-label": "Payload",
          // A browser's spelling check may send the text to its maker.
          spellcheck: "false",
          autocomplete: "off",
          autocapitalize: "off",
          onInput: () => Object.assign(state, { text: editor.value?.value, type: operation.value?.type }),
        }),
      ]);
    };
    const item = ({ start, end, path, message }: Finding): VNode => {
      const onClick = (): void => {
        editor.value?.setSelectionRange(start, end);
        editor.value?.focus();
      };
      const line = text.value.slice(0, start).split("\n").length;
      return h("li", h("button", { onClick }, [h("small", `Line ${line} ${path}`), message]));
    };
    const verdict = (): string => {
      const count = findings.value?.length;
      if (count !== undefined) return count === 0 ? "Valid" : `${count} ${count === 1 ? "issue" : "issues"}`;
      return loaded.value && !loaded.value.exports
        ? "The validators did not load. Reload the page."
        : "Loading…";
    };

    return () =>
      h("div", { class: "playground" }, [
        h("p", "Paste a payload. It is validated in this browser, and sent nowhere."),
        ...controls(),
        h("div", { class: "panes" }, [
          markedText(),
          h("div", { class: ["verdict", { valid: findings.value?.length === 0 }] }, [
            h("strong", { role: "status" }, verdict()),
            h("ol", findings.value?.map(item)),
          ]),
        ]),
      ]);
  },
  { props: ["editions", "loaders"] },
);
