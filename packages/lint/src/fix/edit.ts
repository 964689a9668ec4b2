import { isObject, type Json, type JsonObject, parsePointer, setMember, valueAtPointer } from "@ucp/core";

/** A change to the member or item at a pointer. */
export type Edit = { readonly pointer: string } & (
  | { readonly kind: "rename"; readonly to: string }
  | { readonly kind: "replace"; readonly value: string | string[] | Record<string, never> }
  | { readonly kind: "remove" }
  | { readonly kind: "move"; readonly into: string }
);

/** Edits that are made together or not at all. */
export interface Repair {
  readonly message: string;
  readonly edits: readonly Edit[];
}

export function splitPointer(pointer: string): [holder: string, name: string] {
  return [pointer.slice(0, pointer.lastIndexOf("/")), parsePointer(pointer).at(-1) ?? ""];
}

/** What the edits should make of a value. The edited text is checked against it. */
export function editedValue(value: Json, edits: readonly Edit[]): Json {
  const copy = structuredClone(value);
  // All are looked up first, because a rename changes the way to what is under it.
  const targets = edits.map((edit) => {
    const [holder, name] = splitPointer(edit.pointer);
    const into = valueAtPointer(copy, edit.kind === "move" ? edit.into : holder);
    return {
      edit,
      name,
      into,
      holder: valueAtPointer(copy, holder) as JsonObject,
      member: valueAtPointer(copy, edit.pointer),
    };
  });
  for (const { edit, name, holder } of targets) {
    if (edit.kind === "replace") holder[name] = edit.value;
    else delete holder[name];
  }
  for (const { edit, name, into, member = null } of targets) {
    if (isObject(into) && (edit.kind === "rename" || edit.kind === "move"))
      setMember(into, edit.kind === "rename" ? edit.to : name, member);
  }
  return copy;
}
