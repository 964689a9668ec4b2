import type { Json, Lookup, Schema, Site } from "@ucp/core";
import type { ChangeCode, Role } from "../codes.js";
import type { Shape } from "./shape.js";

/** A difference between two schemas of one value, before it is known which operations reach it. */
export interface Delta {
  readonly code: ChangeCode;
  readonly message: string;
  /** The start of `message` that it shares with the other effects of the same edit. By default, all of it. */
  readonly cause?: string;
  /** The member that it is about, if not the value itself. */
  readonly field?: string;
  readonly site: Site | undefined;
  /** Describes values that only the old schema accepts because of this difference. */
  readonly lost?: Schema | undefined;
  /** Describes values that only the new schema accepts because of it. */
  readonly gained?: Schema | undefined;
  readonly roles?: readonly Role[];
  /** Says what could not be ruled out. Where the effect that was shown is harmless, this makes it risky. */
  readonly doubt?: string;
}

/** The way from a value to a part of it, or to one case of it. */
export interface Edge {
  readonly pair: Pair;
  /** Absent on the way to a case. */
  readonly step?: string;
  /** The words for a case that only holds under a condition. */
  readonly when?: string;
  /** Describes the outer value, given the inner one and the side that is to accept it. */
  enclose(inner: Schema, side: Side): Schema;
}

export type Side = "before" | "after";

/** An old and a new schema of the same value. Pairs form a graph, with cycles where the schemas recur. */
export interface Pair {
  readonly before: Shape;
  readonly after: Shape;
  readonly deltas: Delta[];
  readonly edges: Edge[];
}

/** What the comparison of one aspect of a pair may ask. */
export interface Comparison {
  readonly lookup: Lookup;
  /** Whether two schemas are written alike, through references. */
  identical(before: Schema, after: Schema): boolean;
  /** Whether no difference in what they accept can be found between them. */
  equivalent(before: Schema, after: Schema): boolean;
  /** The differences in what they accept. */
  differences(before: Schema, after: Schema): Delta[];
  /** Adds an edge to the pair of two inner schemas, unless they are identical. */
  descend(from: Pair, before: Schema, after: Schema, edge: Omit<Edge, "pair">): void;
  /** Adds an edge to the pair of two cases of the same value. */
  split(from: Pair, before: Shape, after: Shape, edge: Omit<Edge, "pair">): void;
}

/** The deltas of a pair and of all that it leads to. */
export function deltasUnder(start: Pair): Delta[] {
  const reached = new Set([start]);
  for (const { edges } of reached) for (const { pair } of edges) reached.add(pair);
  return [...reached].flatMap(({ deltas }) => deltas);
}

const MOST_QUOTED = 6;

export function quoted(values: readonly Json[]): string {
  const shown = values.slice(0, MOST_QUOTED).map((value) => JSON.stringify(value));
  return shown.join(", ") + (values.length > MOST_QUOTED ? ` and ${values.length - MOST_QUOTED} more` : "");
}
