import type { SchemaObject } from "./schema.js";

/** States the length that `contains` implies. Without it Ajv accepts an empty array once an earlier one matched. */
export function withImpliedLength(schema: SchemaObject): SchemaObject {
  const { contains, minContains = 1, maxContains, minItems } = schema;
  const isMisjudged = contains !== undefined && minContains === 1 && maxContains === undefined && !minItems;
  return isMisjudged ? { ...schema, minItems: 1 } : schema;
}
