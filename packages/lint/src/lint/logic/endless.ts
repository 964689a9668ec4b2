import { getMember, type Lookup, type Schema, type SchemaObject } from "@ucp/core";

/** The schemas that require a value of their own kind inside themselves, so that no finite value satisfies them. */
export function endlessSchemas(
  starts: Iterable<{ schema: SchemaObject; lookup: Lookup }>,
): Set<SchemaObject> {
  const endless = new Set<SchemaObject>();
  const isOpen = new Map<SchemaObject, boolean>();
  const visit = (schema: Schema | undefined, lookup: Lookup): void => {
    if (typeof schema !== "object") return;
    if (isOpen.get(schema)) endless.add(schema);
    if (isOpen.has(schema)) return;
    isOpen.set(schema, true);
    for (const next of obligationsOf(schema, lookup)) visit(next, lookup);
    isOpen.set(schema, false);
  };
  for (const { schema, lookup } of starts) if (schema.$ref !== undefined) visit(lookup(schema.$ref), lookup);
  return endless;
}

/** The schemas that must each have a value if this one is to have one. */
function obligationsOf(schema: SchemaObject, lookup: Lookup): (Schema | undefined)[] {
  const { $ref, allOf = [], type, required = [], properties, items, prefixItems, minItems } = schema;
  return [
    $ref === undefined ? undefined : lookup($ref),
    ...allOf,
    ...(type === "object" ? required.map((name) => getMember(properties, name)) : []),
    type === "array" && minItems && !prefixItems ? items : undefined,
  ];
}
