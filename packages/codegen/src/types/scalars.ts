import { hasType, isObject, type Json, jsonEqual, type SchemaObject, typesOf } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";

/** Every value that a flattened schema accepts, if they can be listed. */
export function valuesOf(flat: SchemaObject): Json[] | undefined {
  const types = typesOf(flat);
  const isListable = types?.every((type) => type === "boolean" || type === "null");
  const listed = listedValues(flat) ?? (isListable ? [true, false, null] : undefined);
  const refused = (isObject(flat.not) && isValueList(flat.not) && valuesOf(flat.not)) || [];
  return listed?.filter(
    (value) =>
      (types?.some((type) => hasType(value, type)) ?? true) &&
      !refused.some((other) => jsonEqual(other, value)),
  );
}

/** Whether a schema says nothing but which values it accepts. */
export function isValueList(schema: SchemaObject): boolean {
  const keywords = ["const", "enum", "type", "title", "description", "$comment"];
  return (
    (schema.const !== undefined || schema.enum !== undefined) &&
    Object.keys(schema).every((keyword) => keywords.includes(keyword))
  );
}

const TOKEN = /^[A-Za-z][\w.+/:-]*$/;
const LIST_IN_PROSE = /\b(?:well-known|common|typically)\b[\w -]{0,30}:\s(.+?)(?:\.\s|\.?$)/is;

/** The values of an open vocabulary: its `examples`, and a list in its description such as "Well-known values: …". */
export function wellKnownValuesOf({ examples = [], description = "", format }: SchemaObject): string[] {
  if (format !== undefined) return [];
  const prose = LIST_IN_PROSE.exec(description.replace(/\([^()]*\)/g, ""))?.[1] ?? "";
  const listed = prose.split(/[,;]| and | or /).map((entry) => entry.trim().replace(/^[`'"]|[`'"]$/g, ""));
  return [...new Set([...(examples.every(isToken) ? examples : []), ...listed.filter(isToken)])];
}

/** Tells a code from sample data such as a name or a card number. */
function isToken(value: unknown): value is string {
  return typeof value === "string" && TOKEN.test(value);
}
