import { getMember, type Json } from "@ucp/protocol/json/value";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { plannerFor } from "@ucp/standalone/validators/explain/plan";
import { type Planner, Trace } from "@ucp/standalone/validators/explain/trace";
import { scopeOf } from "../validate/compile.js";
import { safePattern } from "../validate/patterns/safe-pattern.js";

export function matches(pattern: string, text: string): boolean {
  return safePattern(pattern).test(text);
}

/** The schemas that one schema object applies to a member. */
export function memberSchemas(schema: SchemaObject, name: string): Schema[] {
  const declared = getMember(schema.properties, name);
  const found = declared === undefined ? [] : [declared];
  for (const [pattern, member] of schema.patternProperties ? Object.entries(schema.patternProperties) : []) {
    if (matches(pattern, name)) found.push(member);
  }
  return found.length > 0 || schema.additionalProperties === undefined
    ? found
    : [schema.additionalProperties];
}

const planners = new WeakMap<Lookup, Planner>();

/**
 * Judges a value without compiling, because the search makes up a new schema at nearly every step.
 * `seen` gathers the names or indexes that were evaluated.
 */
export function accepts(schema: Schema, value: Json, lookup: Lookup, seen?: Set<string>): boolean {
  const planner = planners.get(lookup) ?? plannerFor(scopeOf(lookup, true));
  planners.set(lookup, planner);
  const trace = new Trace(1, []);
  if (!trace.accepts(planner.ruleOf(schema), value)) return false;
  if (seen && typeof value === "object" && value !== null) {
    const closed = planner.ruleOf({ allOf: [schema], unevaluatedProperties: false, unevaluatedItems: false });
    const left = trace.attempt(closed, value, Infinity).map(({ path }) => String(path[0]));
    for (const name of Object.keys(value)) if (!left.includes(name)) seen.add(name);
  }
  return true;
}
