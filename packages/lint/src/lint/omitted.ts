import {
  childOf,
  keyOf,
  type Lookup,
  mapSubschemas,
  originOf,
  type Schema,
  valueAt,
  withOrigin,
} from "@ucp/core";

const restored = new WeakMap<Lookup, Lookup>();

/** A view in which the omitted fields are back as optional ones, so that their values are still judged. */
export function withOmittedFields(lookup: Lookup): Lookup {
  const known = restored.get(lookup);
  if (known) return known;
  const schemas = new Map<string, Schema>();
  const lenient: Lookup = (key) => {
    const schema = schemas.get(key) ?? restore(lookup(key));
    schemas.set(key, schema);
    return schema;
  };
  restored.set(lookup, lenient);
  return lenient;
}

function restore(schema: Schema): Schema {
  const site = originOf(schema);
  if (typeof schema === "boolean" || !site) return schema;
  const { "x-ucp-omitted": omitted, ...copy } = mapSubschemas(schema, restore);
  const fields = (Array.isArray(omitted) ? omitted : []).flatMap((name) => {
    const field = childOf(site, "properties", name);
    return valueAt(field) === undefined ? [] : [[name, { $ref: keyOf(field) }]];
  });
  if (fields.length > 0) copy.properties = { ...copy.properties, ...Object.fromEntries(fields) };
  return withOrigin(copy, site);
}
