import { type Json, jsonEqual, setMember } from "@ucp/protocol/json/value";
import { constrains, type Lookup, mapSubschemas, type Schema, type SchemaObject } from "./schema.js";

/**
 * A schema with its `$ref`s and `allOf`s merged wherever that keeps the verdict. Each subschema of `body` is
 * a `Link`, and equal sources share one node, so the graph stays small under diamonds and ends under recursion.
 */
export interface MergedNode {
  body: Schema;
  uses: number;
  /** The reference that it was first reached by. */
  readonly ref: string | undefined;
}

export type Link = { node: MergedNode; descriptions: string[]; default?: Json; deprecated?: boolean };

/** Keywords that read each other, so that two schemas cannot each bring a part of one group. */
const GROUPS = [
  ["if", "then", "else"],
  ["contains", "minContains", "maxContains"],
  ["prefixItems", "items"],
];

export function readsUnevaluated(schema: SchemaObject): boolean {
  return schema.unevaluatedProperties !== undefined || schema.unevaluatedItems !== undefined;
}

/** Whether what it accepts depends on which fields stand in it, and not in another branch. */
function readsOwnFields(schema: SchemaObject): boolean {
  return readsUnevaluated(schema) || (schema.additionalProperties ?? true) !== true;
}

/** The part of a schema that can refuse a value, but for the references and `allOf` that are followed. */
function ownPart(schema: SchemaObject): SchemaObject {
  const {
    $ref,
    allOf = [],
    ...own
  } = Object.fromEntries(Object.entries(schema).filter(([key]) => constrains(key))) as SchemaObject;
  const inner = [...($ref === undefined ? [] : [{ $ref }]), ...allOf];
  return readsUnevaluated(schema) && inner.length > 0 ? { ...own, allOf: inner } : own;
}

function fits(merged: SchemaObject, part: SchemaObject): boolean {
  const hasFields = (one: SchemaObject): boolean => !!(one.properties ?? one.patternProperties);
  if (readsUnevaluated(merged) || readsUnevaluated(part)) return false;
  if ((readsOwnFields(merged) && hasFields(part)) || (readsOwnFields(part) && hasFields(merged)))
    return false;
  if (GROUPS.some((group) => group.some((key) => key in merged) && group.some((key) => key in part)))
    return false;
  const isMergeable = (key: string): boolean =>
    key === "properties" || key === "required" || !(key in merged);
  return Object.keys(part).every((key) => isMergeable(key) || jsonEqual(merged[key], part[key]));
}

function merge(merged: SchemaObject, part: SchemaObject): SchemaObject {
  const result = { ...merged, ...part };
  if (merged.required && part.required)
    result.required = [...new Set([...merged.required, ...part.required])];
  if (merged.properties && part.properties) {
    const properties = { ...merged.properties };
    for (const [name, schema] of Object.entries(part.properties)) {
      setMember(
        properties,
        name,
        Object.hasOwn(properties, name) ? { allOf: [properties[name] as Schema, schema] } : schema,
      );
    }
    result.properties = properties;
  }
  return result;
}

export function mergedGraph(root: Schema, lookup: Lookup): { link: Link; nodes: MergedNode[] } {
  const nodes = new Map<string, MergedNode>();
  const linkTo = (start: Schema): Link => {
    const reached = new Set([start]);
    for (const schema of reached) {
      if (typeof schema === "boolean" || readsUnevaluated(schema)) continue;
      if (schema.$ref !== undefined) reached.add(lookup(schema.$ref));
      for (const branch of schema.allOf ?? []) reached.add(branch);
    }
    const sources = [...reached].filter((schema) => typeof schema === "object");
    const parts = new Map(sources.map(ownPart).map((part) => [JSON.stringify(part), part]));
    parts.delete("{}");
    const key = reached.has(false) ? "false" : [...parts.keys()].sort().join();
    let node = nodes.get(key);
    if (!node) {
      node = { body: false, uses: 0, ref: sources.find(({ $ref }) => $ref !== undefined)?.$ref };
      nodes.set(key, node);
      if (!reached.has(false)) node.body = bodyOf([...parts.values()]);
    }
    node.uses++;
    const first = (keyword: string) => {
      const source = sources.find((one) => one[keyword] !== undefined);
      return source && { [keyword]: source[keyword] };
    };
    const descriptions = sources.flatMap(({ description }) => description || []);
    return { node, descriptions, ...first("default"), ...first("deprecated") };
  };
  const bodyOf = ([first = {}, ...others]: readonly SchemaObject[]): SchemaObject => {
    const apart: SchemaObject[] = [];
    let merged = first;
    for (const part of others) {
      if (fits(merged, part)) merged = merge(merged, part);
      else apart.push(part);
    }
    // It must not see what its neighbours evaluate.
    const whole =
      readsUnevaluated(merged) && apart.length > 0
        ? { allOf: [merged, ...apart] }
        : { ...merged, ...(apart.length > 0 && { allOf: apart }) };
    return mapSubschemas(whole, linkTo);
  };
  return { link: linkTo(root), nodes: [...nodes.values()] };
}
