import { type Json, type JsonObject, setMember } from "@ucp/protocol/json/value";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { accepts, memberSchemas } from "./accepts.js";
import { highest, lowest } from "./scalars.js";

/** Finds a value that satisfies every one of the schemas. */
export type Find = (schemas: readonly Schema[]) => Json | undefined;

const LARGEST = 2_000;

/** A member name that `schema` and the objects' own rules on names allow. */
export function findName(parts: readonly SchemaObject[], schema: Schema, find: Find): string | undefined {
  const rules = [{ type: "string" } as const, ...parts.map((part) => part.propertyNames ?? true), schema];
  const name = find(rules);
  return typeof name === "string" ? name : undefined;
}

/** The required members, and as many others as `minProperties` asks for. */
export function buildObject(parts: readonly SchemaObject[], find: Find): JsonObject | undefined {
  const object: JsonObject = {};
  const tried = new Set<string>();
  const add = (name: string): boolean => {
    if (tried.has(name)) return true;
    tried.add(name);
    const value = find(parts.flatMap((part) => memberSchemas(part, name)));
    if (value !== undefined) setMember(object, name, value);
    return value !== undefined;
  };
  const required = parts.flatMap((part) => part.required ?? []);
  if (required.some((name) => parts.some((part) => memberSchemas(part, name).includes(false))))
    return undefined;
  if (!required.every(add)) return undefined;
  const least = highest(parts, "minProperties");
  const isShort = (): boolean => Object.keys(object).length < least;
  for (const name of parts.flatMap((part) => Object.keys(part.properties ?? {}))) if (isShort()) add(name);
  const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
  for (const kind of [...patterns.map((pattern) => ({ pattern })), true]) {
    while (isShort()) {
      const name = findName(parts, { allOf: [kind, { not: { enum: [...tried] } }] }, find);
      if (name === undefined || !add(name)) break;
    }
  }
  return object;
}

/** The items that each `contains` asks for, and as many others as `minItems` does. */
export function buildArray(parts: readonly SchemaObject[], find: Find, lookup: Lookup): Json[] | undefined {
  const least = highest(parts, "minItems");
  if (least > Math.min(LARGEST, lowest(parts, "maxItems"))) return undefined;
  const items: Json[] = [];
  const counters = parts.filter((part) => part.contains !== undefined);
  const count = ({ contains = true }: SchemaObject): number =>
    items.filter((item) => accepts(contains, item, lookup)).length;
  const add = (wanted: Schema): boolean => {
    const full = counters.filter((part) => part.maxContains !== undefined && count(part) >= part.maxContains);
    const item = find([
      ...parts.map((part) => part.prefixItems?.[items.length] ?? part.items ?? true),
      wanted,
      ...full.map((part) => ({ not: part.contains ?? true })),
      items.length > 0 && parts.some((part) => part.uniqueItems) ? unlike(items) : true,
    ]);
    if (item !== undefined) items.push(item);
    return item !== undefined;
  };
  const prefixLength = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
  // Later rules tend to be narrower, and an item made for one of them may serve an earlier one too.
  for (const part of counters.toReversed()) {
    while (count(part) < (part.minContains ?? 1)) {
      const added = add(part.contains ?? true) || (items.length < prefixLength && add(true));
      if (!added || items.length > LARGEST) return undefined;
    }
  }
  while (items.length < least) if (!add(true)) return undefined;
  return items;
}

/** Spelt out member by member, so that the search can see what to vary. */
function unlike(values: readonly Json[]): Schema {
  return { allOf: values.map((value) => ({ not: exactly(value) })) };
}

function exactly(value: Json): Schema {
  if (typeof value !== "object" || value === null) return { const: value };
  if (Array.isArray(value)) return { const: value, prefixItems: value.map(exactly), maxItems: value.length };
  const properties = Object.fromEntries(Object.entries(value).map(([name, one]) => [name, exactly(one)]));
  return { const: value, properties, maxProperties: Object.keys(value).length };
}
