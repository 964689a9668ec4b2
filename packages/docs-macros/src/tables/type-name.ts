import { constrains, flatten, type Schema, type SchemaObject, typesOf } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { jsonTypeOf } from "@ucp/protocol/json/value";
import type { Scope } from "../catalog.js";
import { code } from "../markdown.js";
import { compositionOf, fieldNamesOf, mapValuesOf, variantsOf } from "./structure.js";

const NAMES_SHOWN = 4;
const MAX_DEPTH = 6;
const IMPLIED_TYPES: readonly (readonly [type: string, keywords: RegExp])[] = [
  ["object", /[pP]ropert|required|dependent/],
  ["array", /[iI]tems|[cC]ontains/],
  ["string", /Length|^pattern$|format/],
  ["number", /imum$|multipleOf/],
];

/** The Type cell: names with links, unions spelled out, and the field names of an object without a name. */
export function typeName(schema: Schema, scope: Scope): string {
  return alternativesOf(schema, scope, 0).join(" \\| ");
}

function alternativesOf(schema: Schema, scope: Scope, depth: number): string[] {
  const flat = flatten(schema, scope.lookup);
  if (!flat) return ["never"];
  const { refs, inline } = compositionOf(schema, scope.lookup);
  const narrowsContent = inline.items !== undefined || mapValuesOf(inline).length > 0;
  if (refs.length > 0 && (!narrowsContent || flat.properties || depth > MAX_DEPTH)) {
    const added = fieldNamesOf({ properties: inline.properties ?? {} });
    const names = [...refs.map(scope.link), ...(added.length > 0 ? [outlineOf(added)] : [])].join(" & ");
    const types = typesOf(flat) ?? [];
    const isScalar = types.length > 0 && !types.includes("object") && !types.includes("array");
    return [isScalar ? `${names} (${types.join(" or ")})` : names];
  }
  const variants = variantsOf(flat);
  if (variants && depth <= MAX_DEPTH) {
    const { oneOf: _oneOf, anyOf: _anyOf, allOf: _allOf, ...shared } = flat;
    const branches = variants.branches.filter((branch) => flatten({ allOf: [shared, branch] }, scope.lookup));
    const names = branches.flatMap((branch) => alternativesOf({ allOf: [shared, branch] }, scope, depth + 1));
    return names.length > 0 ? [...new Set(names)] : ["never"];
  }
  return jsonTypesOf(flat).map((type) => {
    if (type === "array") return arrayName(flat, scope, depth + 1);
    return type === "object" ? objectName(flat, scope, depth + 1) : type;
  });
}

function jsonTypesOf(flat: SchemaObject): string[] {
  const values = listedValues(flat);
  const stated = typesOf(flat) ?? (values && [...new Set(values.map(jsonTypeOf))]);
  if (stated) return stated;
  const keywords = Object.keys(flat).filter(constrains);
  const implied = IMPLIED_TYPES.filter(([, test]) => keywords.some((keyword) => test.test(keyword)));
  if (implied.length > 0) return implied.map(([type]) => type);
  return [keywords.length > 0 ? "restricted value" : "any"];
}

function arrayName(flat: SchemaObject, scope: Scope, depth: number): string {
  const nameOf = (item: Schema): string => alternativesOf(item, scope, depth).join(" \\| ");
  if (flat.prefixItems) {
    const rest = flat.items === false ? [] : [`…${flat.items ? nameOf(flat.items) : ""}`];
    return `\\[${[...flat.prefixItems.map(nameOf), ...rest].join(", ")}\\]`;
  }
  const item = nameOf(flat.items ?? true);
  if (item === "any") return "array (free-form)";
  return / [&(]|\\\||^map /.test(item) ? `(${item})[]` : `${item}[]`;
}

function objectName(flat: SchemaObject, scope: Scope, depth: number): string {
  const names = fieldNamesOf(flat);
  if (names.length > 0) return outlineOf(names);
  const values = new Set(mapValuesOf(flat).flatMap((value) => alternativesOf(value, scope, depth)));
  values.delete("any");
  if (values.size > 0) return `map of ${values.size > 1 ? `(${[...values].join(" \\| ")})` : [...values][0]}`;
  return flat.additionalProperties === false ? "object (empty)" : "object (free-form)";
}

function outlineOf(names: readonly string[]): string {
  return code(
    `{ ${[...names.slice(0, NAMES_SHOWN), ...(names.length > NAMES_SHOWN ? ["…"] : [])].join(", ")} }`,
  );
}
