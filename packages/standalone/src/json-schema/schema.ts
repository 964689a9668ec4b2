import { isObject, type Json, setMember } from "@ucp/protocol/json/value";

export const DRAFT_2020_12 = "https://json-schema.org/draft/2020-12/schema";

export type Schema = boolean | SchemaObject;
export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";
export type Visibility = "required" | "optional" | "omit";

/** An announced change of a field's visibility. */
export interface Transition {
  from: Visibility;
  to: Visibility;
  description: string;
}

/** JSON Schema 2020-12, as the projector leaves it: no identifiers and no UCP annotations. */
export interface SchemaObject {
  $ref?: string;
  $defs?: Record<string, Schema>;
  title?: string;
  description?: string;
  default?: Json;
  examples?: Json[];
  deprecated?: boolean;
  readOnly?: boolean;
  type?: JsonType | JsonType[];
  const?: Json;
  enum?: Json[];
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  propertyNames?: Schema;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Schema>;
  minProperties?: number;
  maxProperties?: number;
  items?: Schema;
  prefixItems?: Schema[];
  unevaluatedItems?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  /** The fields that this view leaves out. */
  "x-ucp-omitted"?: string[];
  /** The erratum that would loosen this schema, and how. */
  "x-ucp-erratum"?: { id: string; pattern?: string; adds?: Record<string, Schema>; optional?: string };
  "x-ucp-schema-transition"?: Transition;
  [keyword: string]: unknown;
}

/** Gives the target of a `$ref`. */
export type Lookup = (ref: string) => Schema;

const APPLICATORS = {
  schema: `not if then else additionalProperties unevaluatedProperties propertyNames items unevaluatedItems
    contains`,
  schemaList: "allOf anyOf oneOf prefixItems",
  schemaMap: "properties patternProperties dependentSchemas",
};

const OTHER_KEYWORDS = {
  assertion: `$ref $dynamicRef type const enum required dependentRequired minProperties maxProperties
    minContains maxContains minItems maxItems uniqueItems minLength maxLength pattern format minimum maximum
    exclusiveMinimum exclusiveMaximum multipleOf`,
  annotation: `title description default examples example deprecated readOnly writeOnly $comment
    contentEncoding contentMediaType`,
  structure: "$schema $id $anchor $dynamicAnchor $vocabulary $defs definitions contentSchema",
};

export type KeywordKind = keyof typeof APPLICATORS | keyof typeof OTHER_KEYWORDS;

function kindsOf(...tables: Record<string, string>[]): ReadonlyMap<string, KeywordKind> {
  return new Map(
    tables
      .flatMap(Object.entries)
      .flatMap(([kind, keywords]) =>
        keywords.split(/\s+/).map((keyword: string) => [keyword, kind as KeywordKind]),
      ),
  );
}

// Apart, so that a bundle which only walks schemas leaves the other keywords out.
const APPLICATOR_KINDS = /* @__PURE__ */ kindsOf(APPLICATORS);
export const KEYWORD_KINDS: ReadonlyMap<string, KeywordKind> = /* @__PURE__ */ kindsOf(
  APPLICATORS,
  OTHER_KEYWORDS,
);

export const LOWER_BOUNDS = [
  "minimum",
  "exclusiveMinimum",
  "minLength",
  "minItems",
  "minProperties",
] as const;
export const UPPER_BOUNDS = [
  "maximum",
  "exclusiveMaximum",
  "maxLength",
  "maxItems",
  "maxProperties",
] as const;

/** The keywords whose subschemas apply to the value itself, rather than to a part of it. */
export const SAME_VALUE_KEYWORDS: ReadonlySet<string> = new Set([
  "allOf",
  "anyOf",
  "oneOf",
  "not",
  "if",
  "then",
  "else",
  "dependentSchemas",
]);

/** Whether a keyword can make a value invalid. */
export function constrains(keyword: string): boolean {
  const kind = KEYWORD_KINDS.get(keyword);
  return kind !== undefined && kind !== "annotation" && kind !== "structure";
}

export function isSchemaObject(value: unknown): value is SchemaObject {
  return isObject(value);
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === "boolean" || isObject(value);
}

/** The target of a schema that is a `$ref` with at most annotations beside it. */
export function pureRefOf(schema: Schema): string | undefined {
  if (typeof schema === "boolean" || typeof schema.$ref !== "string") return undefined;
  return Object.keys(schema).some((key) => key !== "$ref" && constrains(key)) ? undefined : schema.$ref;
}

export function typesOf(schema: SchemaObject): JsonType[] | undefined {
  return typeof schema.type === "string" ? [schema.type] : schema.type;
}

export type SubschemaPath = [keyword: string] | [keyword: string, member: string | number];

/** Visits the direct subschemas. `$defs` are not among them, and malformed ones are passed over. */
export function forEachSubschema(
  schema: SchemaObject,
  visit: (subschema: Schema, path: SubschemaPath) => void,
): void {
  for (const keyword of Object.keys(schema)) {
    const kind = APPLICATOR_KINDS.get(keyword);
    const value = schema[keyword];
    if (kind === "schema" && isSchema(value)) visit(value, [keyword]);
    else if (kind === "schemaList" && Array.isArray(value)) {
      for (const [index, item] of value.entries()) if (isSchema(item)) visit(item, [keyword, index]);
    } else if (kind === "schemaMap" && isObject(value)) {
      for (const [name, item] of Object.entries(value)) if (isSchema(item)) visit(item, [keyword, name]);
    }
  }
}

/** A copy with each direct subschema replaced. */
export function mapSubschemas(
  schema: SchemaObject,
  replace: (subschema: Schema, path: SubschemaPath) => Schema,
): SchemaObject {
  const copy: SchemaObject = { ...schema };
  forEachSubschema(schema, (subschema, path) => {
    const [keyword, member] = path;
    if (member === undefined) {
      copy[keyword] = replace(subschema, path);
      return;
    }
    const holder = schema[keyword] as object;
    if (copy[keyword] === holder) copy[keyword] = Array.isArray(holder) ? [...holder] : { ...holder };
    setMember(copy[keyword] as Record<string, Schema>, String(member), replace(subschema, path));
  });
  return copy;
}

/** Every `$ref` written in a schema, at any depth, without following one. */
export function refsOf(schema: Schema, found: Set<string> = new Set()): Set<string> {
  if (typeof schema === "boolean") return found;
  if (typeof schema.$ref === "string") found.add(schema.$ref);
  forEachSubschema(schema, (subschema) => refsOf(subschema, found));
  return found;
}

export function hasType(value: Json, type: JsonType): boolean {
  if (type === "integer") return Number.isInteger(value);
  return type === (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}
