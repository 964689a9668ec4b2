import type { Json } from "@ucp/protocol/json/value";
import { type Converted, DROPPED, type Step, type Subject } from "./step.js";
import { type Tree, treeOf, type Way } from "./tree.js";
import { Walk } from "./walk.js";

export type Mapping<Context> = Readonly<Record<Way, (payload: unknown, context: Context) => Converted>>;

/**
 * Joins steps into a conversion between any two formats. Edits at one path run in the order of their steps,
 * and backward in the reverse order. The result shares what did not change with the input.
 */
export function createMapping<Context extends Subject = Subject>(
  steps: readonly Step<Context>[],
): Mapping<Context> {
  const kinds = new Set(steps.flatMap(({ edits }) => edits.flatMap((edit) => edit.kinds ?? [])));

  function oneWay(way: Way): Mapping<Context>[Way] {
    const trees = { request: new Map<string, Tree<Context>>(), response: new Map<string, Tree<Context>>() };
    return (payload, context) => {
      // Kinds that no edit names share a tree, so that callers cannot grow the cache.
      const kind = kinds.has(context.kind) ? context.kind : "";
      const known = trees[context.direction];
      let tree = known.get(kind);
      if (!tree) {
        tree = treeOf(steps, way, { kind, direction: context.direction });
        known.set(kind, tree);
      }
      const walk = new Walk(context);
      const value = walk.visit(payload as Json, tree);
      if (walk.refusals.length > 0) return { ok: false, issues: walk.refusals };
      return value === DROPPED
        ? { ok: false, issues: walk.losses }
        : { ok: true, value, losses: walk.losses };
    };
  }

  return { forward: oneWay("forward"), backward: oneWay("backward") };
}
