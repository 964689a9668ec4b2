import type { ValidationResult } from "@ucp/core/validate";
import { computed, defineComponent, h, onMounted, reactive, ref, shallowRef, type VNode, watch } from "vue";
import type { Edition, Extension, Operation } from "../src/manifest.js";
import { select } from "./controls.js";
import { declaredIn } from "./declared.js";
import { EditionSwitch, useEdition } from "./edition-switch.js";
import { type Finding, findingsIn, piecesOf } from "./findings.js";

interface Validator {
  with(...extensions: unknown[]): Validator;
  validate(value: unknown): ValidationResult;
}

/** Each edition's generated validators, fetched when it is chosen. */
export type Loaders = Record<string, () => Promise<Record<string, unknown>>>;

/** Outlives the page, so that a payload can be tried on one release after another. It is never stored. */
const state = reactive({
  text: undefined as string | undefined,
  type: "",
  /** Set from choosing an operation until the next edit. Otherwise a response's own declaration decides. */
  isTypeChosen: false,
  toggled: new Set<string>(),
});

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

    const declared = computed(() => declaredIn(state.text, edition.value));
    const exports = computed(() =>
      loaded.value?.id === edition.value.id ? loaded.value.exports : undefined,
    );
    const offeredOn = (type = ""): Extension[] =>
      edition.value.extensions.filter((one) => one.extends.includes(type));
    const isDeclared = ({ name }: Extension): boolean => declared.value?.capabilities.includes(name) ?? false;
    const isOn = (one: Extension): boolean =>
      isDeclared(one) || (one.isOwn && !declared.value?.capabilities.length) !== state.toggled.has(one.name);
    const validatorOf = ({ type, exportName }: Operation): Validator | undefined =>
      (exports.value?.[exportName] as Validator | undefined)?.with(
        ...offeredOn(type)
          .filter(isOn)
          .map((one) => exports.value?.[one.exportName]),
      );
    const issueCount = (candidate: Operation): number => {
      const result = validatorOf(candidate)?.validate(declared.value?.value);
      return result?.ok === false ? result.issues.length : 0;
    };
    const operation = computed(() => {
      const { operations } = edition.value;
      const candidates = state.isTypeChosen ? [] : (declared.value?.operations ?? []);
      const [fittest] = candidates.toSorted((left, right) => issueCount(left) - issueCount(right));
      return fittest ?? operations.find(({ type }) => type === state.type) ?? operations[0];
    });
    const text = computed(() => state.text ?? operation.value?.sample ?? "");
    const findings = computed(() => {
      const validator = operation.value && validatorOf(operation.value);
      return validator && findingsIn(text.value, (value) => validator.validate(value));
    });
    /** An extension that is off would refuse this payload, so the payload seems to use it. */
    const wouldRefuse = (one: Extension): boolean => {
      const validator =
        operation.value && validatorOf(operation.value)?.with(exports.value?.[one.exportName]);
      return findings.value?.length === 0 && validator?.validate(JSON.parse(text.value)).ok === false;
    };
    const notes = (): string[] => {
      const { release, operations, extensions } = edition.value;
      const { version, capabilities = [] } = declared.value ?? {};
      const known = [
        ...operations.map(({ capability }) => capability),
        ...extensions.map(({ name }) => name),
      ];
      return [
        ...(release && version && version !== release
          ? [`It declares ${version}, but is checked as ${release}.`]
          : []),
        ...capabilities.filter((name) => !known.includes(name)).map((name) => `${name} is not checked.`),
        ...offeredOn(operation.value?.type)
          .filter((one) => state.text !== undefined && !isOn(one) && wouldRefuse(one))
          .map(({ name }) => `${name} is not in use here, and would refuse this.`),
      ];
    };

    const controls = (): VNode[] => {
      const choices = edition.value.operations.map(({ type, capability }) => ({
        value: type,
        label: type,
        group: capability,
      }));
      const boxes = offeredOn(operation.value?.type).map((extension) => {
        const { name, exportName } = extension;
        const onChange = (): unknown => state.toggled.delete(name) || state.toggled.add(name);
        const box = h("input", {
          type: "checkbox",
          checked: isOn(extension),
          disabled: isDeclared(extension),
          onChange,
        });
        return h("label", { title: name, key: name }, [box, exportName]);
      });
      return [
        h("div", { class: "controls" }, [
          h(EditionSwitch, { editions }),
          select("Operation", choices, operation.value?.type ?? "", (type) =>
            Object.assign(state, { type, isTypeChosen: true }),
          ),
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
          onInput: () =>
            Object.assign(state, {
              text: editor.value?.value,
              type: operation.value?.type,
              isTypeChosen: false,
            }),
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
            ...notes().map((note) => h("small", note)),
            h("ol", findings.value?.map(item)),
          ]),
        ]),
      ]);
  },
  { props: ["editions", "loaders"] },
);
