import { mapSubschemas, type Schema, type SchemaObject } from "./schema.js";

/** A marked schema as its erratum has it. */
export function amended({ "x-ucp-erratum": mark, ...schema }: SchemaObject): SchemaObject {
  const { format: _, oneOf = [], ...rest } = schema;
  return mark?.pattern ? { ...rest, pattern: mark.pattern } : { ...rest, anyOf: oneOf };
}

/** Applies each erratum that a schema is marked with, at any depth. */
export function applyErrata(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  return mapSubschemas(schema["x-ucp-erratum"] ? amended(schema) : schema, applyErrata);
}
