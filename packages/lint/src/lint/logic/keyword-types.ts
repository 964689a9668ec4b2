import type { JsonType, SchemaObject } from "@ucp/core";

const KEYWORDS_BY_TYPE = {
  number: "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf",
  string: "minLength maxLength pattern",
  array: "items prefixItems unevaluatedItems contains minContains maxContains minItems maxItems uniqueItems",
  object: `properties patternProperties additionalProperties unevaluatedProperties propertyNames required
    dependentRequired dependentSchemas minProperties maxProperties`,
};

/** The one type that each keyword judges. It lets every other value pass. */
export const KEYWORD_TYPES: ReadonlyMap<string, JsonType> = new Map(
  Object.entries(KEYWORDS_BY_TYPE).flatMap(([type, keywords]) =>
    keywords.split(/\s+/).map((keyword) => [keyword, type as JsonType] as const),
  ),
);

export function appliesTo(keyword: string, types: readonly JsonType[] | undefined): boolean {
  const judged = KEYWORD_TYPES.get(keyword);
  return !judged || !types || types.includes(judged) || (judged === "number" && types.includes("integer"));
}

/** The types that a schema without `type` is plainly written for. */
export function intendedTypes(schema: SchemaObject): JsonType[] {
  return [...new Set(Object.keys(schema).flatMap((keyword) => KEYWORD_TYPES.get(keyword) ?? []))];
}
