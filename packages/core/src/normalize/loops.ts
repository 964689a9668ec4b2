import {
  forEachSubschema,
  type Lookup,
  refsOf,
  SAME_VALUE_KEYWORDS,
  type Schema,
} from "@ucp/standalone/json-schema/schema";
import type { SchemaSet } from "../load/schema-set.js";

/** The `$ref`s that apply to the same value as the schema itself, rather than to a part of it. */
export function sameValueRefsOf(schema: Schema, found: Set<string> = new Set()): Set<string> {
  if (typeof schema === "boolean") return found;
  if (schema.$ref !== undefined) found.add(schema.$ref);
  forEachSubschema(schema, (subschema, [keyword]) => {
    if (SAME_VALUE_KEYWORDS.has(keyword)) sameValueRefsOf(subschema, found);
  });
  return found;
}

/**
 * Projects all that these keys reach, so that every mistake in it is among the set's `diagnostics`.
 * That includes references that lead back to themselves without descending, which no validator could finish.
 */
export function checkReachable(set: SchemaSet, keys: Iterable<string>, lookup: Lookup): void {
  const reached = new Set(keys);
  for (const key of reached) refsOf(lookup(key), reached);
  const finished = new Set<string>();
  const open = new Set<string>();
  const visit = (key: string): void => {
    if (finished.has(key)) return;
    const site = open.has(key) ? set.siteOf(key) : undefined;
    if (site) {
      const remedy = 'Put the recursive reference under "properties" or "items", or remove it.';
      set.reportAt(site, "reference-loop", "This schema refers to itself without end.", remedy);
      return;
    }
    open.add(key);
    for (const ref of sameValueRefsOf(lookup(key))) visit(ref);
    finished.add(key);
  };
  for (const key of reached) visit(key);
}
