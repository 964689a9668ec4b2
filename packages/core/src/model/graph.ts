import { type Lookup, pureRefOf } from "@ucp/standalone/json-schema/schema";
import { keyOf, type Site } from "../load/document.js";
import { RESPONSE, requestView, type View } from "../project/view.js";
import type { SchemaViews } from "../views/schema-views.js";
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
  views: SchemaViews,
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
  roots.forEach(nodeAt);
  for (const node of nodes.values()) {
    const mentions = views.mentionsAt(node.site);
    for (const target of mentions.targets) nodeAt(target).referrers.add(node);
    if (mentions.views.size > 0) annotated.add(node);
    for (const [key, view] of mentions.views) if (view.op !== "") node.mentioned.set(key, view);
  }
  for (const node of annotated) {
    const telling = [RESPONSE, ...UNMENTIONED, ...node.mentioned.values()];
    node.varies = new Set(telling.map((view) => JSON.stringify(lookupIn(view)(node.key)))).size > 1;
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
