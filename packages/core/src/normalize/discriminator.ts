import { getMember, type Json } from "@ucp/protocol/json/value";
import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { flatten } from "./flatten.js";
import { listedValues } from "./listed-values.js";

export type Tag = string | number | boolean | null;

export interface Discriminator {
  readonly field: string;
  /** For each branch, the values of the field that it accepts. No value appears in two branches. */
  readonly tags: readonly (readonly Tag[])[];
  /** Whether every branch requires the field. If not, an object without it may match several. */
  readonly required: boolean;
}

/** The field whose value tells the branches of a union apart, if there is one. */
export function discriminatorOf(branches: readonly Schema[], lookup: Lookup): Discriminator | undefined {
  const shapes = branches.map((branch) => flatten(branch, lookup) || {});
  const found = Object.keys(shapes[0]?.properties ?? {}).flatMap((field) => {
    const tags = shapes.map((shape) => tagsOf(getMember(shape.properties, field) ?? true, lookup));
    const all = tags.flat();
    if (tags.some((values) => values.length === 0) || new Set(all).size < all.length) return [];
    return [{ field, tags, required: shapes.every((shape) => shape.required?.includes(field)) }];
  });
  return found.find((candidate) => candidate.required) ?? found[0];
}

/** The values that a schema lists, if all are scalars. */
export function tagsOf(field: Schema, lookup: Lookup): Tag[] {
  const flat = flatten(field, lookup) || {};
  const values = listedValues(flat) ?? [];
  return values.every(isTag) ? values : [];
}

function isTag(value: Json): value is Tag {
  return value === null || typeof value !== "object";
}
