import type { Json, Schema, SchemaObject } from "@ucp/core";

/** The part of a schema that a type system can say. Every language is printed from this. */
export type Shape =
  | { readonly kind: "unknown" | "never" | "boolean" | "integer" | "number" }
  | { readonly kind: "string"; readonly wellKnown: readonly string[] }
  | { readonly kind: "literal"; readonly value: Json }
  | { readonly kind: "named"; readonly name: string }
  | { readonly kind: "union" | "intersection"; readonly members: readonly Shape[] }
  | ArrayShape
  | ObjectShape;

export interface ArrayShape {
  readonly kind: "array";
  readonly leading: readonly Shape[];
  /** How many of `leading` must be present. */
  readonly requiredLeading: number;
  readonly items: Shape;
}

export interface ObjectShape {
  readonly kind: "object";
  readonly fields: readonly Field[];
  /** What undeclared members hold, if the schema invites any. */
  readonly others?: Shape;
}

export interface Field {
  readonly name: string;
  readonly shape: Shape;
  readonly required: boolean;
  readonly schema: Schema;
  /** `schema` flattened, for documentation. */
  readonly source: SchemaObject;
  /** Sentences on when the field applies or is required. */
  readonly notes: readonly string[];
}

export const UNKNOWN: Shape = { kind: "unknown" };
export const NEVER: Shape = { kind: "never" };

export function unionOf(shapes: readonly Shape[]): Shape {
  let members = shapes.flatMap(membersOf).filter(({ kind }) => kind !== "never");
  if (members.some(({ kind }) => kind === "unknown")) return UNKNOWN;
  if (members.some(({ kind }) => kind === "string")) {
    const wellKnown = [...new Set(members.flatMap((member) => stringsOf(member) ?? []))];
    members = members.map((member) => (stringsOf(member) ? { kind: "string", wellKnown } : member));
  }
  const distinct = [...new Map(members.map((member) => [signatureOf(member), member])).values()];
  return distinct.length > 1 ? { kind: "union", members: distinct } : (distinct[0] ?? NEVER);
}

function membersOf(shape: Shape): readonly Shape[] {
  return shape.kind === "union" ? shape.members : [shape];
}

function stringsOf(shape: Shape): readonly string[] | undefined {
  if (shape.kind === "string") return shape.wellKnown;
  return shape.kind === "literal" && typeof shape.value === "string" ? [shape.value] : undefined;
}

const signatures = new WeakMap<Shape, string>();

/** The same text for shapes that differ only in their prose and in the order of their fields. */
export function signatureOf(shape: Shape): string {
  const signature = signatures.get(shape) ?? `${shape.kind}(${contentsOf(shape)})`;
  signatures.set(shape, signature);
  return signature;
}

export function fieldSignatureOf({ name, required, source, shape }: Field): string {
  return `${JSON.stringify(name)}${required ? "" : "?"}${source.deprecated ? "!" : ""}${signatureOf(shape)}`;
}

function contentsOf(shape: Shape): string {
  switch (shape.kind) {
    case "string":
      return JSON.stringify(shape.wellKnown);
    case "literal":
      return JSON.stringify(shape.value);
    case "named":
      return shape.name;
    case "union":
    case "intersection":
      return shape.members.map(signatureOf).join();
    case "array":
      return [shape.requiredLeading, ...[...shape.leading, shape.items].map(signatureOf)].join();
    case "object":
      return [...shape.fields.map(fieldSignatureOf).sort(), shape.others && signatureOf(shape.others)].join();
    default:
      return "";
  }
}
