import { mapSubschemas, type Schema, type SchemaObject } from "./schema.js";

/** A marked schema as its erratum has it. */
export function amended({ "x-ucp-erratum": mark, ...schema }: SchemaObject): SchemaObject {
  if (mark?.adds) return { ...schema, properties: { ...schema.properties, ...mark.adds } };
  if (mark?.optional) return { ...schema, required: schema.required?.filter((one) => one !== mark.optional) };
  const { format: _, oneOf = [], ...rest } = schema;
  return mark?.pattern ? { ...rest, pattern: mark.pattern } : { ...rest, anyOf: oneOf };
}

/** Applies each erratum that a schema is marked with, at any depth. */
export function applyErrata(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  return mapSubschemas(schema["x-ucp-erratum"] ? amended(schema) : schema, applyErrata);
}
