import { discriminatorOf, flatten, type Schema, type SchemaObject } from "@ucp/core";
import type { Scope } from "../catalog.js";
import { blocks, prose, series, table } from "../markdown.js";
import { type Reading, rowsAcrossViews } from "./across-views.js";
import { statusOf } from "./constraints.js";
import { branchLabels, fieldsOf } from "./fields.js";
import { describe, FIELD_COLUMNS, isNamed, rulesInWords } from "./rows.js";
import { fieldNamesOf, mapValuesOf, shapeOf, type Union, variantsOf } from "./structure.js";
import { typeName } from "./type-name.js";

export interface TableOptions {
  /** Whether to give the schema's own description. By default only a value without fields has it. */
  description?: "always" | "never";
  /** Prints the table of each named branch of a union, and not only a link to it. */
  expandVariants?: boolean;
  /** The same schema in its other views. The table then has their fields too, and says where each applies. */
  others?: readonly Reading[];
}

/** The table of a schema: an object's fields, a union's branches, or the type of any other value. */
export function fieldTable(schema: Schema, scope: Scope, options: TableOptions = {}): string {
  const flat = flatten(schema, scope.lookup);
  if (!flat) return "No value is valid here.";
  const lead =
    options.description === "always" &&
    [statusOf(flat), prose(flat.description ?? "")].filter(Boolean).join(" ");
  const variants = variantsOf(flat);
  if (variants?.branches.some((branch) => isObjectLike(branch, scope))) {
    return blocks(lead, variantTables(flat, variants, scope, options));
  }
  const fields = fieldsOf(flat, scope);
  const rows = rowsAcrossViews(schema, scope, options.others ?? []);
  if (rows.length === 0 && flat["x-ucp-omitted"]) return blocks(lead, "It has no fields in this view.");
  if (fields.length === 0 && !flat["x-ucp-omitted"]) {
    const words = describe(options.description === "never" ? { ...flat, description: "" } : flat, scope);
    return blocks(
      table(["Type", "Description"], [[typeName(flat, scope), words]]),
      rows.length > 0 && table(FIELD_COLUMNS, rows),
    );
  }
  const others = mapValuesOf(flat).map((value) => typeName(value, scope));
  const notes = [
    ...rulesInWords(flat, scope),
    others.some((type) => type !== "any") && `Other members are of type ${series(others, "or")}.`,
  ];
  return blocks(lead, table(FIELD_COLUMNS, rows), notes.filter(Boolean).join(" "));
}

function isObjectLike(schema: Schema, scope: Scope): boolean {
  const flat = shapeOf(schema, scope);
  return fieldNamesOf(flat).length > 0 || (variantsOf(flat) !== undefined && isNamed(schema, scope));
}

function variantTables(flat: SchemaObject, union: Union, scope: Scope, options: TableOptions): string {
  const { branches, exclusive } = union;
  const labels = discriminatorOf(branches, scope.lookup) && branchLabels(branches, scope);
  const rows = branches.map((branch, index) => [
    labels?.[index] ?? String(index + 1),
    typeName(branch, scope),
    describe(branch, scope),
  ]);
  const details = branches.map((branch, index) => {
    const hasFields = fieldNamesOf(shapeOf(branch, scope)).length > 0;
    if (!hasFields || (isNamed(branch, scope) && !options.expandVariants)) return undefined;
    const title = isNamed(branch, scope) ? typeName(branch, scope) : `Form ${index + 1}`;
    const others = (options.others ?? []).map((other) => ({
      ...other,
      schema: variantsOf(shapeOf(other.schema, other.scope))?.branches[index] ?? true,
    }));
    return blocks(`${title}${labels ? `, if ${labels[index]}` : ""}:`, fieldTable(branch, scope, { others }));
  });
  return blocks(
    `It has ${exclusive ? "exactly" : "at least"} one of these forms. ${rulesInWords(flat, scope).join(" ")}`.trim(),
    table(["Form", "Type", "Description"], rows),
    ...details,
  );
}
