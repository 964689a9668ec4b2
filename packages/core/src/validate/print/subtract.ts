import { getMember, jsonEqual } from "@ucp/protocol/json/value";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { allOf, conjunctsOf } from "../../normalize/flatten.js";

/** A schema that agrees with `schema` on every value that `known` accepts, without repeating its checks. */
export function subtract(
  schema: Schema,
  known: Schema,
  lookup: Lookup,
  open: readonly SchemaObject[] = [],
): Schema {
  const parts = conjunctsOf(schema, lookup);
  const given = conjunctsOf(known, lookup);
  if (!parts || !given) return schema;
  const remainder = (part: SchemaObject): Schema => {
    // `unevaluated…` must see what the rest evaluates, and a recursive schema would never come to an end.
    if ((part.unevaluatedProperties ?? part.unevaluatedItems) !== undefined || open.includes(part))
      return part;
    const { $ref: _ref, allOf: _allOf, ...own } = part;
    const narrow = (inner: Schema, pick: (base: SchemaObject) => Schema | undefined): Schema => {
      const knownInner = allOf(given.map((base) => pick(base) ?? true));
      return knownInner === true ? inner : subtract(inner, knownInner, lookup, [...open, part]);
    };
    if (own.items !== undefined)
      own.items = narrow(own.items, (base) => (base.prefixItems ? true : base.items));
    if (own.properties) {
      const fields = Object.entries(own.properties);
      own.properties = Object.fromEntries(
        fields.map(([name, field]) => [name, narrow(field, (base) => getMember(base.properties, name))]),
      );
    }
    return own;
  };
  const added = parts.filter((part) => !given.some((base) => jsonEqual(base, part)));
  return allOf(added.map(remainder));
}
