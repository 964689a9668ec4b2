import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { readAnnotation } from "../project/annotations.js";
import { RESPONSE, requestView, type View, viewKey } from "../project/view.js";
import { forEachSubschema, isSchemaObject, type Lookup, pureRefOf } from "../schema.js";
import { candidateNames } from "./names.js";

/** A schema that gets a name, with what is true of it in every view. */
export interface GraphNode {
  readonly key: string;
  readonly site: Site;
  readonly referrers: Set<GraphNode>;
  /** The views that annotations in its reach mention, by `viewKey`. */
  readonly mentioned: Map<string, View>;
  varies: boolean;
}

/** Stands for every operation that no annotation mentions. */
const UNMENTIONED: readonly View[] = [requestView(""), { direction: "response", op: "" }];

/** Follows references from the roots, and finds which schemas differ between views. */
export function buildGraph(
  set: SchemaSet,
  roots: readonly Site[],
  lookupIn: (view: View) => Lookup,
): Map<string, GraphNode> {
  const nodes = new Map<string, GraphNode>();
  const nodeAt = (site: Site): GraphNode => {
    const key = keyOf(site);
    const node = nodes.get(key) ?? { key, site, referrers: new Set(), mentioned: new Map(), varies: false };
    nodes.set(key, node);
    return node;
  };
  const annotated = new Set<GraphNode>();
  const scan = (node: GraphNode, site: Site, schema: unknown): void => {
    if (!isSchemaObject(schema)) return;
    for (const ref of [schema.$ref, schema.$dynamicRef]) {
      const target = typeof ref === "string" ? set.resolve(site, ref) : undefined;
      if (target) nodeAt(target).referrers.add(node);
    }
    for (const direction of ["request", "response"] as const) {
      const annotation = readAnnotation(set, site, schema, direction);
      if (annotation) annotated.add(node);
      for (const op of annotation?.byOp.keys() ?? [])
        node.mentioned.set(viewKey({ direction, op }), { direction, op });
    }
    forEachSubschema(schema, (subschema, path) => scan(node, childOf(site, ...path), subschema));
  };
  roots.forEach(nodeAt);
  for (const node of nodes.values()) scan(node, node.site, valueAt(node.site));
  for (const node of annotated) {
    const views = [RESPONSE, ...UNMENTIONED, ...node.mentioned.values()];
    node.varies = new Set(views.map((view) => JSON.stringify(lookupIn(view)(node.key)))).size > 1;
  }
  spreadToReferrers([...annotated]);
  return nodes;
}

/** A bare `$ref` in a service document, or under its target's own name, is that target and needs no name. */
export function reexportedBy(
  start: GraphNode,
  nodes: ReadonlyMap<string, GraphNode>,
  lookup: Lookup,
): GraphNode {
  const chain = new Set([start]);
  let last = start;
  for (const node of chain) {
    last = node;
    const target = nodes.get(pureRefOf(lookup(node.key)) ?? "");
    if (!target) break;
    const inService = node.site.document.kind !== "schema";
    if (inService || candidateNames(node.site)[0] === candidateNames(target.site)[0]) chain.add(target);
  }
  return last;
}

function spreadToReferrers(pending: GraphNode[]): void {
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const referrer of node.referrers) {
      const before = referrer.mentioned.size + Number(referrer.varies);
      for (const [key, view] of node.mentioned) referrer.mentioned.set(key, view);
      referrer.varies ||= node.varies;
      if (referrer.mentioned.size + Number(referrer.varies) > before) pending.push(referrer);
    }
  }
}
