import { childOf, DRAFT_2020_12, isObject, type JsonObject, rootOf, type Site, valueAt } from "@ucp/core";
import { fitsKeyword } from "@ucp/core/internal/project/keywords";
import type { Edit, Repair } from "./edit.js";

/** With one of these beside it, a wider `type` may still refuse null. */
const LIMITS_NULL = ["enum", "const", "$ref", "allOf", "anyOf", "oneOf", "not", "if"];
const BOUNDS = new Map([
  ["exclusiveMinimum", "minimum"],
  ["exclusiveMaximum", "maximum"],
]);

/** Rewrites a keyword of an earlier draft as JSON Schema 2020-12 has it. */
export function draftRepair(site: Site, schema: JsonObject, key: string): Repair | undefined {
  const { kind, value: root } = site.document;
  // The old spelling is the right one there, and other tools would refuse the new.
  if (kind === "openapi" && isObject(root) && /^3\.0/.test(String(root.openapi))) return undefined;
  const value = schema[key];
  const at = (name: string): string => childOf(site, name).pointer;
  const rename = (from: string, to: string): Edit => ({ kind: "rename", pointer: at(from), to });
  const removal: Edit = { kind: "remove", pointer: at(key) };
  const renamed = (to: string): Repair | undefined =>
    to in schema || !fitsKeyword(to, value)
      ? undefined
      : { message: `Rename "${key}" to "${to}".`, edits: [rename(key, to)] };
  const bound = BOUNDS.get(key);
  if (key === "dependencies") return renamed("dependentRequired") ?? renamed("dependentSchemas");
  if (key === "additionalItems" && "prefixItems" in schema) return renamed("items");
  if (key === "items" && Array.isArray(value)) {
    const repair = renamed("prefixItems");
    if (!repair || !("additionalItems" in schema)) return repair;
    const message = 'Rename "items" to "prefixItems", and "additionalItems" to "items".';
    return { message, edits: [...repair.edits, rename("additionalItems", "items")] };
  }
  if (value === false && (bound || key === "nullable"))
    return { message: `Remove "${key}": false.`, edits: [removal] };
  if (value === true && bound && typeof schema[bound] === "number") {
    return {
      message: `Write "${key}": ${schema[bound]} in place of "${bound}" and "${key}": true.`,
      edits: [removal, rename(bound, key)],
    };
  }
  const { type } = schema;
  if (key !== "nullable" || value !== true || typeof type !== "string" || type === "null") return undefined;
  if (!fitsKeyword("type", type) || LIMITS_NULL.some((keyword) => keyword in schema)) return undefined;
  const edits: Edit[] = [removal, { kind: "replace", pointer: at("type"), value: [type, "null"] }];
  return { message: 'Add "null" to "type" in place of "nullable".', edits };
}

/** A validator that goes by an earlier `$schema` would ignore the new keywords. */
export function dialectRepair({ document }: Site): Repair | undefined {
  const site = childOf(rootOf(document), "$schema");
  if (!/json-schema\.org\/(draft-0|draft\/2019)/.test(String(valueAt(site)))) return undefined;
  const edits: Edit[] = [{ kind: "replace", pointer: site.pointer, value: DRAFT_2020_12 }];
  return { message: 'Name JSON Schema 2020-12 in "$schema".', edits };
}
