import { mapSubschemas, type Schema, type SchemaObject } from "@ucp/standalone/json-schema/schema";
import type { Site } from "../load/document.js";

const origins = new WeakMap<SchemaObject, Site>();

/** Where a projected schema was written. */
export function originOf(schema: Schema): Site | undefined {
  return typeof schema === "boolean" ? undefined : origins.get(schema);
}

export function withOrigin(schema: SchemaObject, site: Site | undefined): SchemaObject {
  if (site) origins.set(schema, site);
  return schema;
}

/** A deep copy with every `$ref` renamed, which still knows where each node was written. */
export function renameRefs(schema: Schema, rename: (ref: string) => string): Schema {
  if (typeof schema === "boolean") return schema;
  const copy = mapSubschemas(schema, (subschema) => renameRefs(subschema, rename));
  if (copy.$ref !== undefined) copy.$ref = rename(copy.$ref);
  return withOrigin(copy, originOf(schema));
}
