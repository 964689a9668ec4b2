import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { isObject } from "@ucp/protocol/json/value";
import {
  DRAFT_2020_12,
  isSchema,
  KEYWORD_KINDS,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { childOf, type Site } from "../load/document.js";
import { muted } from "../load/quietly.js";
import type { SchemaSet } from "../load/schema-set.js";
import { withNumericBounds } from "./legacy-bounds.js";
import type { Direction } from "./view.js";

type Expectation = readonly [wanted: string, holds: (value: unknown) => boolean];

export const VISIBILITIES: readonly string[] = ["omit", "required", "optional"];
export const TYPES: readonly unknown[] = [
  "null",
  "boolean",
  "integer",
  "number",
  "string",
  "array",
  "object",
];
const isText = (value: unknown): boolean => typeof value === "string";
const isNameList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

function each(keywords: string, ...expectation: Expectation): [string, Expectation][] {
  return keywords.split(" ").map((keyword) => [keyword, expectation]);
}

const EXPECTATIONS = new Map<string, Expectation>([
  ...each("schema", "a schema", isSchema),
  ...each(
    "schemaList",
    "a non-empty array of schemas",
    (v) => Array.isArray(v) && v.length > 0 && v.every(isSchema),
  ),
  ...each(
    "schemaMap",
    "an object whose members are schemas",
    (v) => isObject(v) && Object.values(v).every(isSchema),
  ),
  ...each("$ref $dynamicRef pattern format title description", "a string", isText),
  ...each("uniqueItems deprecated readOnly writeOnly", "true or false", (v) => typeof v === "boolean"),
  ...each("enum examples", "an array", Array.isArray),
  ...each("required", "an array of field names", isNameList),
  ...each(
    "dependentRequired",
    "an object of arrays of names",
    (v) => isObject(v) && Object.values(v).every(isNameList),
  ),
  ...each("minimum maximum exclusiveMinimum exclusiveMaximum", "a number", Number.isFinite),
  ...each("multipleOf", "a number above zero", (v) => Number.isFinite(v) && (v as number) > 0),
  ...each(
    "minProperties maxProperties minContains maxContains minItems maxItems minLength maxLength",
    "a whole number of zero or more",
    (v) => Number.isInteger(v) && (v as number) >= 0,
  ),
  ...each("type", `one or more of ${TYPES.join(", ")}`, (v) =>
    Array.isArray(v) ? v.length > 0 && v.every((type) => TYPES.includes(type)) : TYPES.includes(v),
  ),
]);

/** Every view reads the same keywords, so each schema is checked once. */
const checked = new WeakMap<SchemaObject, { site: Site; sound: SchemaObject }>();

/** The keywords that a projected schema keeps, to be read only. A malformed one is reported and left out. */
export function soundKeywords(set: SchemaSet, site: Site, schema: SchemaObject): SchemaObject {
  const known = checked.get(schema);
  if (known?.site.document === site.document && known.site.pointer === site.pointer) return known.sound;
  const sound = copySound(set, site, schema);
  if (!muted.has(set)) checked.set(schema, { site, sound });
  return sound;
}

export function isAnnotated(schema: Schema, direction: Direction): schema is SchemaObject {
  return (
    typeof schema === "object" &&
    (direction === "request" ? schema.ucp_request : schema.ucp_response) !== undefined
  );
}

function copySound(set: SchemaSet, site: Site, schema: SchemaObject): SchemaObject {
  checkDialect(set, site, schema.$schema);
  checkRetiredKeywords(set, site, schema);
  const kept: SchemaObject = {};
  for (const [keyword, value] of Object.entries(withNumericBounds(set, site, schema))) {
    const kind = KEYWORD_KINDS.get(keyword);
    if (keyword === "x-ucp-omitted") continue;
    if (kind === "structure" || (kind === undefined && !keyword.startsWith("x-"))) continue;
    const [wanted, holds] = EXPECTATIONS.get(keyword) ?? EXPECTATIONS.get(kind ?? "") ?? [];
    if (holds && !holds(value)) {
      const hint =
        keyword === "type" && typeof value === "string" ? didYouMean(value, TYPES as string[]) : "";
      const remedy = `${hint}Write it as JSON Schema 2020-12 defines it.`;
      set.reportAt(childOf(site, keyword), "invalid-keyword", `"${keyword}" must be ${wanted}.`, remedy);
    } else if (
      patternsIn(keyword, value).every((pattern) => compiles(set, childOf(site, keyword), pattern))
    ) {
      kept[keyword] = value;
    }
  }
  return kept;
}

/** Whether JSON Schema 2020-12 allows a keyword this value. */
export function fitsKeyword(keyword: string, value: unknown): boolean {
  const [, holds] = EXPECTATIONS.get(keyword) ?? EXPECTATIONS.get(KEYWORD_KINDS.get(keyword) ?? "") ?? [];
  return holds?.(value) ?? true;
}

function checkDialect(set: SchemaSet, site: Site, dialect: unknown): void {
  if (typeof dialect !== "string" || /^https?:\/\/(json-schema|spec\.openapis)\.org\//.test(dialect)) return;
  const message = `The meta-schema "${dialect}" is not supported: its "$vocabulary" could change what keywords mean.`;
  set.reportAt(childOf(site, "$schema"), "unsupported-keyword", message, `Use ${DRAFT_2020_12}.`);
}

/** Rules of earlier drafts. Dropping them as unknown keywords would let through what their author forbids. */
function checkRetiredKeywords(
  set: SchemaSet,
  site: Site,
  { dependencies, $recursiveRef }: SchemaObject,
): void {
  const refuse = (keyword: string, remedy: string): void => {
    const message = `"${keyword}" is not supported: JSON Schema 2020-12 replaced it.`;
    set.reportAt(childOf(site, keyword), "unsupported-keyword", message, remedy);
  };
  // A root may hold metadata of the same name, such as a map of versions.
  if (isObject(dependencies) && Object.values(dependencies).some((v) => isNameList(v) || isSchema(v))) {
    refuse("dependencies", 'Use "dependentRequired" for lists of names and "dependentSchemas" for schemas.');
  }
  if (isText($recursiveRef)) refuse("$recursiveRef", 'Use "$ref".');
}

function patternsIn(keyword: string, value: unknown): string[] {
  if (keyword === "pattern") return [value as string];
  return keyword === "patternProperties" ? Object.keys(value as object) : [];
}

function compiles(set: SchemaSet, site: Site, pattern: string): boolean {
  try {
    new RegExp(pattern, "u");
    return true;
  } catch (cause) {
    const reason = (cause as Error).message.split(": ").at(-1);
    const remedy = "Use ECMAScript syntax in Unicode mode: ^ and $ as anchors, and no needless backslash.";
    set.reportAt(
      site,
      "invalid-pattern",
      `The pattern ${JSON.stringify(pattern)} does not compile: ${reason}.`,
      remedy,
    );
    return false;
  }
}
