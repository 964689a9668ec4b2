import type { Json } from "@ucp/core";
import { type Field, type ObjectShape, type Shape, signatureOf } from "../types/shape.js";

/** The alternatives of a value, sorted by JSON type, which is all that these languages tell apart. */
export interface Variants {
  isAnything: boolean;
  primitives: Set<"null" | "bool" | "integer" | "double" | "string">;
  /** The cases of a string enum. */
  words: Set<string>;
  items?: Shape[];
  objects: ObjectShape[];
}

const PRIMITIVES = { boolean: "bool", integer: "integer", number: "double", string: "string" } as const;

/** The distinct alternatives among some shapes. With `resolve`, names give way to what they stand for. */
export function alternativesOf(shapes: readonly Shape[], resolve?: (name: string) => Shape): Shape[] {
  const found = new Map<string, Shape>();
  const add = (shape: Shape): void => {
    // An intersection is taken as loosely as a union: one class with the fields of all its members.
    if (shape.kind === "union" || shape.kind === "intersection") shape.members.forEach(add);
    else if (shape.kind === "named" && resolve) add(resolve(shape.name));
    else if (shape.kind !== "never" && !found.has(signatureOf(shape))) found.set(signatureOf(shape), shape);
  };
  shapes.forEach(add);
  return [...found.values()];
}

export function variantsOf(alternatives: readonly Shape[]): Variants {
  const variants: Variants = { isAnything: false, primitives: new Set(), words: new Set(), objects: [] };
  const { primitives, words } = variants;
  for (const shape of alternatives) {
    if (shape.kind === "object") variants.objects.push(shape);
    else if (shape.kind === "array")
      variants.items = [...(variants.items ?? []), ...shape.leading, shape.items];
    else if (shape.kind === "literal") addLiteral(variants, shape.value);
    else if (shape.kind in PRIMITIVES) primitives.add(PRIMITIVES[shape.kind as keyof typeof PRIMITIVES]);
    else variants.isAnything = true;
  }
  if (primitives.has("double")) primitives.delete("integer");
  if (words.size === 1) primitives.add("string");
  if (primitives.has("string")) words.clear();
  return variants;
}

function addLiteral(variants: Variants, value: Json): void {
  if (value === null) variants.primitives.add("null");
  else if (typeof value === "string") variants.words.add(value);
  else if (typeof value === "boolean") variants.primitives.add("bool");
  else if (typeof value === "number") variants.primitives.add(Number.isInteger(value) ? "integer" : "double");
  else variants.isAnything = true;
}

/** Each field that any of the objects can have, with its declaration in each of them. */
export function fieldsByName(objects: readonly ObjectShape[]): Map<string, Field[]> {
  const byName = new Map<string, Field[]>();
  for (const field of objects.flatMap(({ fields }) => fields)) {
    if (field.shape.kind !== "never") byName.set(field.name, [...(byName.get(field.name) ?? []), field]);
  }
  return byName;
}
