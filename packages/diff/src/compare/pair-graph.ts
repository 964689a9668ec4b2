import type { Lookup, Schema } from "@ucp/core";
import { altersMeaning } from "../codes.js";
import { compareConditions } from "./conditions.js";
import { type Comparison, type Delta, deltasUnder, type Edge, type Pair } from "./delta.js";
import { identicalIn } from "./identical.js";
import { compareItems } from "./items.js";
import { compareLimits } from "./limits.js";
import { compareMembers } from "./members.js";
import { compareRules } from "./rules.js";
import { type Shape, shapeOf } from "./shape.js";
import { compareUnevaluated } from "./unevaluated.js";
import { compareUnions } from "./unions.js";
import { compareDefaults, compareTypes, compareValues } from "./values.js";

/** Compares each pair of shapes once, however many operations and paths lead to it. */
export class PairGraph implements Comparison {
  readonly identical: Comparison["identical"];
  readonly #pairs = new Map<string, Pair>();
  readonly #ids = new Map<unknown, number>();

  constructor(readonly lookup: Lookup) {
    this.identical = identicalIn(lookup);
  }

  /** Nothing if the two are identical. */
  pairOf(before: Schema, after: Schema): Pair | undefined {
    if (this.identical(before, after)) return undefined;
    return this.#pairOfShapes(shapeOf(before, this.lookup), shapeOf(after, this.lookup));
  }

  equivalent(before: Schema, after: Schema): boolean {
    return this.differences(before, after).length === 0;
  }

  differences(before: Schema, after: Schema): Delta[] {
    const pair = this.pairOf(before, after);
    return pair ? deltasUnder(pair).filter(({ code }) => altersMeaning(code)) : [];
  }

  descend(from: Pair, before: Schema, after: Schema, edge: Omit<Edge, "pair">): void {
    const pair = this.pairOf(before, after);
    if (pair) from.edges.push({ ...edge, pair });
  }

  split(from: Pair, before: Shape, after: Shape, edge: Omit<Edge, "pair">): void {
    from.edges.push({ ...edge, pair: this.#pairOfShapes(before, after) });
  }

  #pairOfShapes(before: Shape, after: Shape): Pair {
    const key = `${this.#keyOf(before)}|${this.#keyOf(after)}`;
    let pair = this.#pairs.get(key);
    if (!pair) {
      pair = { before, after, deltas: [], edges: [] };
      this.#pairs.set(key, pair);
      this.#compare(pair);
    }
    return pair;
  }

  #keyOf({ plain, unions, conditions, rules }: Shape): string {
    const idOf = (piece: unknown): number =>
      this.#ids.get(piece) ?? this.#ids.set(piece, this.#ids.size).size - 1;
    return [...plain, ...unions, ...conditions, ...rules].map(idOf).join();
  }

  #compare(pair: Pair): void {
    const { lookup } = this;
    compareDefaults(pair);
    if (compareValues(pair, lookup) || compareUnions(pair, this)) return;
    const types = compareTypes(pair, lookup);
    if (types.length === 0) return;
    if (types.includes("object")) compareMembers(pair, this);
    if (types.includes("array")) compareItems(pair, this);
    compareLimits(pair, types, lookup);
    compareRules(pair, types, this);
    compareUnevaluated(pair, lookup);
    compareConditions(pair, this);
  }
}
