import { conjunctsOf, flatten, type Lookup, partsOf, type Schema, type SchemaObject } from "@ucp/core";
import type { Scope } from "../catalog.js";

export interface Union {
  readonly branches: readonly Schema[];
  readonly exclusive: boolean;
}

/** A schema as the named types that it builds on, and what it says in place. */
export interface Composition {
  readonly refs: string[];
  readonly inline: SchemaObject;
}

/** A schema flattened. One that accepts nothing has no keywords. */
export function shapeOf(schema: Schema, { lookup }: Scope): SchemaObject {
  return flatten(schema, lookup) || {};
}

export function compositionOf(schema: Schema, lookup: Lookup): Composition {
  if (typeof schema === "boolean") return { refs: [], inline: {} };
  if (schema.allOf === undefined) {
    const { $ref, ...inline } = schema;
    return $ref === undefined ? { refs: [], inline: schema } : { refs: [$ref], inline };
  }
  const refs = new Set<string>();
  const parts: SchemaObject[] = [];
  const collect = (part: Schema): void => {
    if (typeof part === "boolean") return;
    const { $ref, allOf, ...own } = part;
    if ($ref !== undefined) refs.add($ref);
    allOf?.forEach(collect);
    parts.push(own);
  };
  collect(schema);
  const buildsOn = (ref: string, base: string): boolean =>
    (conjunctsOf(lookup(ref), lookup) || []).some((part) => part.$ref === base);
  const mostDerived = [...refs].filter(
    (base) => ![...refs].some((ref) => ref !== base && buildsOn(ref, base)),
  );
  return { refs: mostDerived, inline: flatten({ allOf: parts }, lookup) || {} };
}

export function unionsOf(flat: SchemaObject): Union[] {
  return partsOf(flat).flatMap(({ oneOf, anyOf }) => [
    ...(oneOf ? [{ branches: oneOf, exclusive: true }] : []),
    ...(anyOf ? [{ branches: anyOf, exclusive: false }] : []),
  ]);
}

/** The union that a schema is, as opposed to one that only adds rules to the schema's own fields. */
export function variantsOf(flat: SchemaObject): Union | undefined {
  return fieldNamesOf(flat).length > 0 ? undefined : unionsOf(flat)[0];
}

export function fieldNamesOf(flat: SchemaObject): string[] {
  return [...new Set([...Object.keys(flat.properties ?? {}), ...(flat.required ?? [])])];
}

/** The schemas of a map's values. */
export function mapValuesOf(flat: SchemaObject): SchemaObject[] {
  const schemas = partsOf(flat).flatMap((part) => [
    ...Object.values(part.patternProperties ?? {}),
    part.additionalProperties,
  ]);
  return schemas.filter((schema): schema is SchemaObject => typeof schema === "object");
}
