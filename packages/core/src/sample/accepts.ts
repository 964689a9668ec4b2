import { getMember, isObject, type Json, type JsonObject, jsonEqual } from "../json.js";
import { hasType, type Lookup, type Schema, type SchemaObject, typesOf } from "../schema.js";
import { FORMAT_TESTS } from "../validate/print/formats.js";
import * as standalone from "../validate/standalone/index.js";

const patterns = new Map<string, RegExp>();

export function matches(pattern: string, text: string): boolean {
  const compiled = patterns.get(pattern) ?? new RegExp(pattern, "u");
  patterns.set(pattern, compiled);
  return compiled.test(text);
}

/** The schemas that one schema object applies to a member. */
export function memberSchemas(schema: SchemaObject, name: string): Schema[] {
  const declared = getMember(schema.properties, name);
  const found = declared === undefined ? [] : [declared];
  for (const [pattern, member] of schema.patternProperties ? Object.entries(schema.patternProperties) : []) {
    if (matches(pattern, name)) found.push(member);
  }
  return found.length > 0 || schema.additionalProperties === undefined
    ? found
    : [schema.additionalProperties];
}

/**
 * Judges a value without compiling, because the search makes up a new schema at nearly every step.
 * `seen` gathers the names or indexes that were evaluated.
 */
export function accepts(schema: Schema, value: Json, lookup: Lookup, seen?: Set<string>): boolean {
  if (typeof schema === "boolean") return schema;
  const closes = schema.unevaluatedProperties !== undefined || schema.unevaluatedItems !== undefined;
  const own = seen || closes ? new Set<string>() : undefined;
  const holds = (part: Schema): boolean => accepts(part, value, lookup, own);
  const valid =
    acceptsItself(schema, value) &&
    (schema.$ref === undefined || holds(lookup(schema.$ref))) &&
    (schema.allOf?.every(holds) ?? true) &&
    schema.anyOf?.filter(holds).length !== 0 &&
    (schema.oneOf?.filter(holds).length ?? 1) === 1 &&
    (schema.not === undefined || !accepts(schema.not, value, lookup)) &&
    (schema.if === undefined || holds((holds(schema.if) ? schema.then : schema.else) ?? true)) &&
    (!isObject(value) || acceptsMembers(schema, value, lookup, own)) &&
    (!Array.isArray(value) || acceptsItems(schema, value, lookup, own));
  if (valid && seen) for (const name of own ?? []) seen.add(name);
  return valid;
}

function within(size: number, least = -Infinity, most = Infinity): boolean {
  return size >= least && size <= most;
}

function acceptsItself(schema: SchemaObject, value: Json): boolean {
  if (typesOf(schema)?.some((type) => hasType(value, type)) === false) return false;
  if (schema.const !== undefined && !jsonEqual(schema.const, value)) return false;
  if (schema.enum?.some((listed) => jsonEqual(listed, value)) === false) return false;
  if (typeof value === "number") {
    return (
      within(value, schema.minimum, schema.maximum) &&
      value > (schema.exclusiveMinimum ?? -Infinity) &&
      value < (schema.exclusiveMaximum ?? Infinity) &&
      (schema.multipleOf === undefined || standalone.isMultiple(value, schema.multipleOf))
    );
  }
  return (
    typeof value !== "string" ||
    (((schema.minLength ?? schema.maxLength) === undefined ||
      within([...value].length, schema.minLength, schema.maxLength)) &&
      (schema.pattern === undefined || matches(schema.pattern, value)) &&
      (schema.format === undefined || hasFormat(schema.format, value)))
  );
}

function hasFormat(format: string, text: string): boolean {
  const test = FORMAT_TESTS.get(format);
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: any format may be met at run time
  return test === undefined || standalone[test](text);
}

function acceptsMembers(
  schema: SchemaObject,
  value: JsonObject,
  lookup: Lookup,
  seen?: Set<string>,
): boolean {
  const members = Object.entries(value);
  const has = (name: string): boolean => Object.hasOwn(value, name);
  if (!within(members.length, schema.minProperties, schema.maxProperties)) return false;
  if (schema.required?.every(has) === false) return false;
  for (const [name, member] of members) {
    const applied = memberSchemas(schema, name);
    if (applied.length > 0) seen?.add(name);
    const valid =
      applied.every((part) => accepts(part, member, lookup)) &&
      accepts(schema.propertyNames ?? true, name, lookup) &&
      getMember(schema.dependentRequired, name)?.every(has) !== false &&
      accepts(getMember(schema.dependentSchemas, name) ?? true, value, lookup, seen);
    if (!valid) return false;
  }
  return acceptsRest(schema.unevaluatedProperties, value, lookup, seen);
}

function acceptsItems(schema: SchemaObject, value: Json[], lookup: Lookup, seen?: Set<string>): boolean {
  if (!within(value.length, schema.minItems, schema.maxItems)) return false;
  let contained = 0;
  for (const [index, item] of value.entries()) {
    const applied = schema.prefixItems?.[index] ?? schema.items;
    if (!accepts(applied ?? true, item, lookup)) return false;
    if (schema.uniqueItems && value.findIndex((other) => jsonEqual(other, item)) < index) return false;
    const isContained = accepts(schema.contains ?? false, item, lookup);
    if (isContained) contained++;
    if (isContained || applied !== undefined) seen?.add(String(index));
  }
  return (
    (schema.contains === undefined || within(contained, schema.minContains ?? 1, schema.maxContains)) &&
    acceptsRest(schema.unevaluatedItems, value, lookup, seen)
  );
}

function acceptsRest(
  rest: Schema | undefined,
  value: JsonObject | Json[],
  lookup: Lookup,
  seen?: Set<string>,
): boolean {
  if (rest === undefined) return true;
  for (const [name, member] of Object.entries(value)) {
    if (!seen?.has(name) && !accepts(rest, member, lookup)) return false;
    seen?.add(name);
  }
  return true;
}
