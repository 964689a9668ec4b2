import { allOf, discriminatorOf, flatten, getMember, type Schema, type SchemaObject } from "@ucp/core";
import type { Scope } from "../catalog.js";
import { capitalize, code, prose, series } from "../markdown.js";
import { conditionOf } from "./conditions.js";
import { hintsOf, limitsOf, statusOf } from "./constraints.js";
import { type Field, fieldsOf, type Presence, rulesOf } from "./fields.js";
import { compositionOf, fieldNamesOf, mapValuesOf, shapeOf, unionsOf, variantsOf } from "./structure.js";
import { typeName } from "./type-name.js";

export type Row = [name: string, type: string, required: string, description: string];

export const FIELD_COLUMNS = ["Name", "Type", "Required", "Description"];
const NESTING = /[pP]roperties$|Of$|^(items|required|if|dependent\w+)$/;
const LONG_PATTERN = 40;
export const REQUIRED_CELLS: Record<Exclude<Presence, "conditional">, string> = {
  required: "**Yes**",
  optional: "No",
  planned: "Planned",
  forbidden: "Forbidden",
};

/** A field's row, then a row for each field of the objects without a name inside it. */
export function rowsOf(field: Field, scope: Scope, prefix = ""): Row[] {
  const path = prefix + field.name;
  const schema = field.schema ?? (field.cases.length === 1 ? field.cases[0]?.schema : undefined) ?? true;
  return [rowOf(field, scope, path), ...nestedRows(schema, scope, path)];
}

export function rowOf(field: Field, scope: Scope, path: string): Row {
  const required =
    field.presence === "conditional"
      ? `If ${field.requiredWhen.join(", or ")}`
      : REQUIRED_CELLS[field.presence];
  if (field.schema === undefined && field.cases.length > 0) {
    const types = new Set(field.cases.map(({ schema }) => typeName(schema, scope)));
    const cases = field.cases.map(({ when, schema }) =>
      `Applies if ${when}. ${describe(schema, scope)}`.trim(),
    );
    return [code(path), [...types].join(" \\| "), required, cases.join(" ")];
  }
  const schema = field.schema ?? true;
  const type = typeName(schema, scope);
  const cases = field.cases.flatMap(({ when, schema: narrowing }) => {
    const narrowed = allOf([schema, narrowing]);
    const flat = flatten(narrowed, scope.lookup);
    if (!flat) return [`If ${when}: not allowed.`];
    const known = limitsOf(shapeOf(schema, scope), scope);
    const changes = [typeName(narrowed, scope), ...limitsOf(flat, scope)].filter(
      (phrase) => phrase !== type && !known.includes(phrase),
    );
    return changes.length > 0 ? [`If ${when}: ${changes.join("; ")}.`] : [];
  });
  return [code(path), type, required, [describe(schema, scope), ...cases].join(" ").trim()];
}

/** The rows for what a schema declares in place. A named type has a table of its own. */
export function nestedRows(schema: Schema, scope: Scope, path: string): Row[] {
  const { inline } = compositionOf(schema, scope.lookup);
  if (!Object.keys(inline).some((keyword) => NESTING.test(keyword))) return [];
  const declared = new Set(fieldsOf(inline, scope).map(({ name }) => name));
  const fields =
    declared.size > 0 ? fieldsOf(shapeOf(schema, scope), scope).filter(({ name }) => declared.has(name)) : [];
  const rows = fields.flatMap((field) => {
    // Going on with what is written here, and not with what it refers to, is what ends a recursive schema.
    const written = getMember(inline.properties, field.name) ?? true;
    const inner = `${path}.${field.name}`;
    return [rowOf(field, scope, inner), ...nestedRows(written, scope, inner)];
  });
  const branches = variantsOf(inline)?.branches ?? [];
  return [
    ...rows,
    ...(inline.items === undefined ? [] : nestedRows(inline.items, scope, `${path}[]`)),
    ...mapValuesOf(inline).flatMap((value) => nestedRows(value, scope, `${path}.*`)),
    ...branches.flatMap((branch, index) =>
      nestedRows(branch, scope, path).map(([name, type, required, description]): Row => {
        return [
          name,
          type,
          required === REQUIRED_CELLS.required ? `In form ${index + 1}` : required,
          description,
        ];
      }),
    ),
  ];
}

/** The Description cell. The text is the schema's own, or else that of its `$ref`'s target. */
export function describe(schema: Schema, scope: Scope): string {
  const flat = briefShapeOf(schema, scope);
  const sentences = [statusOf(flat), prose(flat.description ?? ""), ...rulesInWords(flat, scope)];
  return sentences.filter(Boolean).join(" ");
}

/** The limits and hints of a flattened schema and of its items, keys and values. */
export function rulesInWords(flat: SchemaObject, scope: Scope): string[] {
  const sentence = (label: string, inner: Schema | undefined): string[] => {
    if (inner === undefined) return [];
    const shape = briefShapeOf(inner, scope);
    if (fieldNamesOf(shape).length > 0) return [];
    const name = inner === flat.propertyNames && isNamed(inner, scope) ? [typeName(inner, scope)] : [];
    const limits = [...name, ...limitsOf(shape, scope)];
    return [...(limits.length > 0 ? [`${label}: ${limits.join("; ")}.`] : []), ...hintsOf(shape)];
  };
  const limits = limitsOf(flat, scope);
  const patterns = Object.keys(flat.patternProperties ?? {}).map(code);
  const scalarForms = (variantsOf(flat)?.branches ?? []).filter((branch) => !isNamed(branch, scope));
  return [
    ...(limits.length > 0 ? [`${capitalize(limits.join("; "))}.`] : []),
    ...hintsOf(flat),
    ...sentence("Each item", flat.items),
    ...sentence("Each key", flat.propertyNames),
    ...(patterns.length > 0 ? [`Keys match ${series(patterns, "or")}.`] : []),
    ...mapValuesOf(flat).flatMap((value) => sentence("Each value", value)),
    ...scalarForms.flatMap((branch) =>
      sentence(`As ${typeName(allOf([typeOnly(flat), branch]), scope)}`, branch),
    ),
    ...conditionsInWords(flat, scope),
  ];
}

/** What the rows cannot say: the forms of an untagged union, and conditions on the value as a whole. */
function conditionsInWords(flat: SchemaObject, scope: Scope): string[] {
  const unions = fieldNamesOf(flat).length > 0 ? unionsOf(flat) : [];
  const forms = unions
    .filter(({ branches }) => !discriminatorOf(branches, scope.lookup))
    .map(({ branches, exclusive }) => {
      const options = branches.map((branch, index) => {
        const words = isNamed(branch, scope) ? typeName(branch, scope) : conditionOf(branch, scope);
        return `(${index + 1}) ${words}`;
      });
      return `It has ${exclusive ? "exactly" : "at least"} one of these forms: ${options.join("; ")}.`;
    });
  const conditions = rulesOf(flat, scope).flatMap(({ when, schema }) => {
    const shape = flatten(schema, scope.lookup);
    const limits = shape ? limitsOf(shape, scope) : ["not allowed"];
    return limits.length > 0 ? [`If ${when}: ${limits.join("; ")}.`] : [];
  });
  return [...forms, ...conditions];
}

export function isNamed(schema: Schema, scope: Scope): boolean {
  return compositionOf(schema, scope.lookup).refs.length > 0;
}

/** A long pattern and its examples are given once, in the table of the type that they belong to. */
function briefShapeOf(schema: Schema, scope: Scope): SchemaObject {
  const flat = shapeOf(schema, scope);
  const { pattern = "", examples: _examples, ...others } = flat;
  if (pattern.length <= LONG_PATTERN) return flat;
  return compositionOf(schema, scope.lookup).inline.pattern === pattern ? flat : others;
}

function typeOnly({ type }: SchemaObject): SchemaObject {
  return type === undefined ? {} : { type };
}
