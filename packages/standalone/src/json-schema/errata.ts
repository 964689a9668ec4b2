import { ERRATA, type SchemaSign } from "@ucp/protocol/errata/errata";
import { mapSubschemas, type Schema, type SchemaObject } from "./schema.js";

const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, "");

/** A branch is known by what it refers to, as a file or as a generated name, or else by its bare type. */
function isBranch(branch: Schema | undefined, name: string): boolean {
  if (typeof branch !== "object") return false;
  if (branch.$ref !== undefined)
    return letters(branch.$ref.split(/[/\\]/).at(-1) ?? "").includes(letters(name));
  return branch.type === name && branch.properties === undefined && branch.required === undefined;
}

function areSame(names: readonly string[], wanted: readonly string[]): boolean {
  return names.length === wanted.length && wanted.every((name) => names.includes(name));
}

function bears(schema: SchemaObject, sign: SchemaSign, member: string | undefined): boolean {
  if ("pattern" in sign) return schema.pattern === sign.pattern;
  if ("format" in sign) return schema.format === sign.format && sign.members.includes(member ?? "");
  if ("required" in sign) return areSame(schema.required ?? [], sign.required);
  if ("closed" in sign) {
    return (
      schema.additionalProperties === false && areSame(Object.keys(schema.properties ?? {}), sign.closed)
    );
  }
  if (sign.members && !sign.members.includes(member ?? "")) return false;
  const { oneOf } = schema;
  return (
    oneOf?.length === sign.oneOf.length && sign.oneOf.every((name, index) => isBranch(oneOf[index], name))
  );
}

/**
 * Marks each part of a projected schema that an erratum loosens. A mark changes no verdict.
 * `member` is the name of the field, header or param that the schema describes.
 */
export function markErrata(schema: Schema, member?: string): Schema {
  if (typeof schema === "boolean") return schema;
  let isChanged = false;
  const copy = mapSubschemas(schema, (subschema, [keyword, name]) => {
    const marked = markErrata(subschema, keyword === "properties" ? String(name) : undefined);
    isChanged ||= marked !== subschema;
    return marked;
  });
  const erratum = ERRATA.find((one) => one.schema && bears(schema, one.schema.sign, member));
  if (!erratum?.schema) return isChanged ? copy : schema;
  const { sign: _, ...amendment } = erratum.schema;
  return { ...copy, "x-ucp-erratum": { id: erratum.id, ...amendment } };
}
