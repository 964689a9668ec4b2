import { appendPointer } from "@ucp/core";
import type { Delta, Edge, Pair } from "./delta.js";

/** A delta, and one way to it from an entry point. */
export interface Occurrence {
  readonly delta: Delta;
  readonly pair: Pair;
  readonly route: readonly Edge[];
  readonly path: string;
}

/** Types that share types can be reached by exponentially many paths, so only the shortest are listed. */
const MOST_PATHS = 32;

/** Every difference under a pair, each with all the routes by which the same path leads to it. */
export function occurrencesUnder(root: Pair): Occurrence[][] {
  const found = new Map<string, Occurrence[]>();
  const visits = new Map<Pair, number>();
  const queue: Omit<Occurrence, "delta">[] = [{ pair: root, route: [], path: "" }];
  for (const { pair, route, path } of queue) {
    for (const delta of pair.deltas) {
      const at = delta.field === undefined ? path : appendPointer(path, delta.field);
      const key = `${at}\n${delta.code}\n${delta.message}`;
      found.set(key, [...(found.get(key) ?? []), { delta, pair, route, path: at }]);
    }
    for (const edge of pair.edges) {
      const count = visits.get(edge.pair) ?? 0;
      if (count >= MOST_PATHS || edge.pair === root || route.some((taken) => taken.pair === edge.pair))
        continue;
      visits.set(edge.pair, count + 1);
      const inner = edge.step === undefined ? path : appendPointer(path, edge.step);
      queue.push({ pair: edge.pair, route: [...route, edge], path: inner });
    }
  }
  return [...found.values()];
}
