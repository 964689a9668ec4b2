import type { Json } from "@ucp/protocol/json/value";
import type { SchemaObject } from "@ucp/standalone/json-schema/schema";

/** The values in a flattened schema's `const` or `enum`, if it has either. */
export function listedValues(flat: SchemaObject): Json[] | undefined {
  return flat.const === undefined ? flat.enum : [flat.const];
}
