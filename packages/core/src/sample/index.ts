import type { Json } from "@ucp/protocol/json/value";
import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { Solver } from "./solver.js";

export { accepts, memberSchemas } from "./accepts.js";

const solvers = new WeakMap<Lookup, Solver>();

/**
 * A small, complete value that a projected schema accepts, formats included. The search is deterministic.
 *
 * It is also bounded, so `undefined` means that no value was found and does not prove that none exists.
 * `{allOf: [a, {not: b}]}` asks for a value that tells two schemas apart.
 */
export function sampleOf(schema: Schema, lookup: Lookup): Json | undefined {
  const solver = solvers.get(lookup) ?? new Solver(lookup);
  solvers.set(lookup, solver);
  return structuredClone(solver.solve(schema));
}

export { withMember, withoutMember } from "./negation.js";
