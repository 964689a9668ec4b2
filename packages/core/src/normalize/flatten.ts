import { getMember, jsonEqual, setMember } from "@ucp/protocol/json/value";
import {
  constrains,
  type Lookup,
  pureRefOf,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { originOf, withOrigin } from "../project/origin.js";
import { mergeValueKeywords, VALUE_KEYWORDS } from "./merge-values.js";

/** Keywords that only mean something together, so that they move as one. */
const GROUPS: readonly (readonly string[])[] = [
  ["if", "then", "else"],
  ["contains", "minContains", "maxContains"],
  ["oneOf"],
  ["anyOf"],
  ["not"],
  ["pattern"],
  ["format"],
  ["multipleOf"],
  ["dependentRequired"],
  ["dependentSchemas"],
];

const flattened = new WeakMap<Lookup, WeakMap<SchemaObject, SchemaObject | false>>();

/**
 * Merges a schema's `$ref` and `allOf` into one object that accepts the same values, or `false` if none.
 *
 * It works one level deep. A field that several branches declare becomes `{allOf: [...]}`, to be flattened in
 * turn. What one object cannot hold twice (a second `if`, `oneOf` or `contains`) stays in `allOf`; `partsOf`
 * lists those. The result is shared, so treat it as read-only.
 */
export function flatten(schema: Schema, lookup: Lookup): SchemaObject | false {
  if (typeof schema === "boolean") return schema && {};
  const cache = flattened.get(lookup) ?? new WeakMap<SchemaObject, SchemaObject | false>();
  flattened.set(lookup, cache);
  let flat = cache.get(schema);
  if (flat === undefined) {
    flat = merge(schema, lookup);
    cache.set(schema, flat);
  }
  return flat;
}

/** A flattened schema and the branches that could not be merged into it. */
export function partsOf(flat: SchemaObject): SchemaObject[] {
  return [flat, ...(flat.allOf ?? []).filter((part) => typeof part === "object")];
}

/** A schema that holds when all of these do. */
export function allOf(schemas: readonly Schema[]): Schema {
  if (schemas.includes(false)) return false;
  const distinct = schemas.filter(
    (schema, index) => schema !== true && schemas.findIndex((other) => jsonEqual(other, schema)) === index,
  );
  const last = distinct.at(-1) ?? true;
  return distinct.length > 1 ? withOrigin({ allOf: distinct }, originOf(last)) : last;
}

/** Every schema that applies through `$ref` and `allOf`, once each, bases first. `false` if one is `false`. */
export function conjunctsOf(schema: Schema, lookup: Lookup): SchemaObject[] | false {
  const conjuncts: SchemaObject[] = [];
  const seen = new Set<SchemaObject>();
  const collect = (part: Schema): boolean => {
    if (typeof part === "boolean") return part;
    if (seen.has(part)) return true;
    seen.add(part);
    if (part.$ref !== undefined && !collect(lookup(part.$ref))) return false;
    if (part.allOf && !part.allOf.every(collect)) return false;
    conjuncts.push(part);
    return true;
  };
  return collect(schema) && conjuncts;
}

function merge(schema: SchemaObject, lookup: Lookup): SchemaObject | false {
  const conjuncts = conjunctsOf(schema, lookup);
  const flat: SchemaObject = {};
  if (!conjuncts) return false;
  const rest: SchemaObject[] = [];
  // Only the outermost schema sees what all the others evaluate.
  const outermost = conjuncts.findLast((part) => pureRefOf(part) === undefined);
  for (const part of conjuncts) {
    for (const keyword of Object.keys(part)) {
      if (!constrains(keyword) && !VALUE_KEYWORDS.has(keyword)) flat[keyword] = part[keyword];
    }
    if (!mergeValueKeywords(flat, part)) return false;
    for (const group of GROUPS) mergeGroup(flat, rest, part, group);
    const unevaluated = pick(part, ["unevaluatedProperties", "unevaluatedItems"]);
    if (unevaluated && part === outermost) Object.assign(flat, unevaluated);
    else if (unevaluated) rest.push(part);
  }
  mergeMembers(flat, rest, conjuncts);
  mergeItems(flat, rest, conjuncts);
  if (rest.length > 0) flat.allOf = rest;
  return withOrigin(flat, originOf(schema));
}

function pick(schema: SchemaObject, keywords: readonly string[]): SchemaObject | undefined {
  let picked: SchemaObject | undefined;
  for (const keyword of keywords) {
    if (schema[keyword] === undefined) continue;
    picked ??= withOrigin({}, originOf(schema));
    picked[keyword] = schema[keyword];
  }
  return picked;
}

function mergeGroup(
  flat: SchemaObject,
  rest: SchemaObject[],
  part: SchemaObject,
  group: readonly string[],
): void {
  const [leader = ""] = group;
  const picked = part[leader] === undefined ? undefined : pick(part, group);
  if (!picked) return;
  if (flat[leader] === undefined) Object.assign(flat, picked);
  else if (![pick(flat, group), ...rest].some((held) => jsonEqual(held, picked))) rest.push(picked);
}

function mergeKeyword(flat: SchemaObject, parts: readonly SchemaObject[], keyword: string): void {
  const schemas = parts.map((part) => part[keyword] as Schema | undefined).filter((one) => one !== undefined);
  if (schemas.length > 0) flat[keyword] = allOf(schemas);
}

function mergeMembers(flat: SchemaObject, rest: SchemaObject[], conjuncts: readonly SchemaObject[]): void {
  const keywords = ["properties", "patternProperties", "additionalProperties"];
  let parts = conjuncts.map((part) => pick(part, keywords)).filter((part) => part !== undefined);
  if (parts.length > 1 && parts.some((part) => part.patternProperties)) {
    // What counts as additional depends on each branch's own patterns, so those rules stay apart.
    rest.push(...parts.filter((part) => part.patternProperties || part.additionalProperties !== undefined));
    parts = parts.map((part) => pick(part, ["properties"]) ?? {});
  }
  if (parts.length === 1) Object.assign(flat, parts[0]);
  else if (parts.some((part) => part.properties)) {
    flat.properties = {};
    for (const name of new Set(parts.flatMap((part) => Object.keys(part.properties ?? {})))) {
      const schemas = parts.map(
        (part) => getMember(part.properties, name) ?? part.additionalProperties ?? true,
      );
      setMember(flat.properties, name, allOf(schemas));
    }
  }
  mergeKeyword(flat, parts, "additionalProperties");
  mergeKeyword(flat, conjuncts, "propertyNames");
  const omitted = flat["x-ucp-omitted"]?.filter((name) => getMember(flat.properties, name) === undefined);
  if (omitted?.length) flat["x-ucp-omitted"] = omitted;
  else delete flat["x-ucp-omitted"];
}

function mergeItems(flat: SchemaObject, rest: SchemaObject[], conjuncts: readonly SchemaObject[]): void {
  if (!conjuncts.some((part) => part.prefixItems)) {
    mergeKeyword(flat, conjuncts, "items");
    return;
  }
  const [first, ...others] = conjuncts
    .map((part) => pick(part, ["prefixItems", "items"]))
    .filter((part) => part !== undefined);
  Object.assign(flat, first);
  rest.push(...others);
}
