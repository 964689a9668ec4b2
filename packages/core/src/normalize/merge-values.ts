import { jsonEqual } from "@ucp/protocol/json/value";
import {
  type JsonType,
  LOWER_BOUNDS,
  type SchemaObject,
  typesOf,
  UPPER_BOUNDS,
} from "@ucp/standalone/json-schema/schema";

const NAME_LISTS = ["required", "x-ucp-omitted"] as const;

/** The keywords, other than assertions, that are merged here rather than overwritten. */
export const VALUE_KEYWORDS: ReadonlySet<string> = new Set(NAME_LISTS);

/** Tightens `flat` by the keywords of `part` that hold no subschema. False if no value can satisfy both. */
export function mergeValueKeywords(flat: SchemaObject, part: SchemaObject): boolean {
  for (const bound of LOWER_BOUNDS) {
    if (part[bound] !== undefined) flat[bound] = Math.max(part[bound], flat[bound] ?? -Infinity);
  }
  for (const bound of UPPER_BOUNDS) {
    if (part[bound] !== undefined) flat[bound] = Math.min(part[bound], flat[bound] ?? Infinity);
  }
  for (const list of NAME_LISTS) {
    if (Array.isArray(part[list])) flat[list] = [...new Set([...(flat[list] ?? []), ...part[list]])];
  }
  if (part.uniqueItems) flat.uniqueItems = true;
  return mergeTypes(flat, part) && mergeAllowedValues(flat, part);
}

function mergeTypes(flat: SchemaObject, part: SchemaObject): boolean {
  const added = typesOf(part);
  if (!added) return true;
  const held = typesOf(flat) ?? added;
  const common = [...new Set([...held, ...added])].filter(
    (type) => admits(held, type) && admits(added, type),
  );
  flat.type = common.length === 1 && common[0] ? common[0] : common;
  return common.length > 0;
}

function admits(types: readonly JsonType[], type: JsonType): boolean {
  return types.includes(type) || (type === "integer" && types.includes("number"));
}

function mergeAllowedValues(flat: SchemaObject, part: SchemaObject): boolean {
  if (part.const !== undefined) {
    if (flat.const !== undefined && !jsonEqual(flat.const, part.const)) return false;
    flat.const = part.const;
  }
  const added = part.enum;
  if (added)
    flat.enum = flat.enum?.filter((value) => added.some((other) => jsonEqual(value, other))) ?? added;
  if (flat.const === undefined || !flat.enum) return flat.enum?.length !== 0;
  const listed = flat.enum.some((value) => jsonEqual(value, flat.const));
  delete flat.enum;
  return listed;
}
