import { isObject } from "@ucp/protocol/json/value";
import { isSchemaObject, type SchemaObject } from "@ucp/standalone/json-schema/schema";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { type FieldRule, readAnnotation, ruleFor } from "./annotations.js";
import type { View } from "./view.js";

interface Field {
  readonly name: string;
  readonly site: Site;
  readonly branch: number;
  readonly required: boolean;
  readonly annotated: boolean;
  readonly rule: FieldRule | undefined;
}

/**
 * For each branch of an `allOf`, the fields that another branch's annotation omits from it.
 * An annotation that would weaken a field that another branch requires is reported instead.
 */
export function omissionsByBranch(set: SchemaSet, site: Site, branches: number, view: View): Set<string>[] {
  const omissions = Array.from({ length: branches }, () => new Set<string>());
  const fields = omissions.flatMap((_, branch) =>
    fieldsOf(set, childOf(site, "allOf", branch), branch, view),
  );
  if (!fields.some((field) => field.annotated)) return omissions;
  const ruling = new Map(fields.filter((field) => field.annotated).map((field) => [field.name, field]));
  for (const field of fields) {
    const ruler = ruling.get(field.name);
    const visibility = ruler?.rule?.visibility;
    if (field.annotated || !ruler || visibility === undefined || visibility === "required") continue;
    if (field.required) {
      set.reportAt(
        childOf(ruler.site, `ucp_${view.direction}`),
        "weakened-required",
        `"${field.name}" is required by ${keyOf(field.site).replace(/#?\/properties\/[^/]*$/, "")}, so this branch cannot make it "${visibility}".`,
        "An allOf branch can only tighten. Remove the annotation, or put it where the field is required.",
      );
    } else if (visibility === "omit") omissions[field.branch]?.add(field.name);
  }
  return omissions;
}

/** The fields that a branch declares itself or through a chain of `$ref`s. */
function fieldsOf(set: SchemaSet, start: Site, branch: number, view: View): Field[] {
  const fields: Field[] = [];
  const seen = new Set<unknown>();
  for (let site: Site | undefined = start; site; ) {
    const schema: unknown = valueAt(site);
    if (!isSchemaObject(schema) || seen.has(schema)) break;
    seen.add(schema);
    for (const [name, value] of Object.entries(isObject(schema.properties) ? schema.properties : {})) {
      const fieldSite = childOf(site, "properties", name);
      const annotation = isObject(value)
        ? readAnnotation(set, fieldSite, value as SchemaObject, view.direction)
        : undefined;
      const required = Array.isArray(schema.required) && schema.required.includes(name);
      const rule = ruleFor(annotation, view.op);
      fields.push({ name, site: fieldSite, branch, required, annotated: annotation !== undefined, rule });
    }
    site = typeof schema.$ref === "string" ? set.resolve(site, schema.$ref) : undefined;
  }
  return fields;
}
