import type { Lookup, Schema, SchemaObject } from "@ucp/core";
import { accepts, memberSchemas } from "@ucp/core/sample";

/** The keyword by which a schema refuses a field that it does not declare, if it does. */
export function shutsOut(schema: SchemaObject, name: string, lookup: Lookup): string | undefined {
  if (!accepts(schema.propertyNames ?? true, name, lookup)) return "propertyNames";
  if (
    schema.additionalProperties === false &&
    !evaluates({ ...schema, additionalProperties: undefined }, name)
  ) {
    return "additionalProperties";
  }
  if (schema.unevaluatedProperties !== false) return undefined;
  const applied = new Set<Schema | undefined>([schema]);
  for (const part of applied) {
    if (typeof part !== "object") continue;
    if (evaluates(part, name) || (part !== schema && part.unevaluatedProperties)) return undefined;
    const { $ref, allOf: bases = [], anyOf = [], oneOf = [], dependentSchemas = {} } = part;
    const inner = [
      ...bases,
      ...anyOf,
      ...oneOf,
      ...Object.values(dependentSchemas),
      part.if,
      part.then,
      part.else,
    ];
    for (const next of $ref === undefined ? inner : [lookup($ref), ...inner]) applied.add(next);
  }
  return "unevaluatedProperties";
}

function evaluates(schema: SchemaObject, name: string): boolean {
  return memberSchemas(schema, name).length > 0;
}
