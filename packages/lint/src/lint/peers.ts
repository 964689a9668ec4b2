import { SAME_VALUE_KEYWORDS } from "@ucp/core";
import type { SchemaNode } from "./tree.js";

const known = new WeakMap<SchemaNode, ReadonlySet<SchemaNode>>();

/**
 * Every schema that may describe the same value as this one: its bases and branches, those that enclose or
 * refer to it, and the other declarations of the same field.
 */
export function peersOf(node: SchemaNode): ReadonlySet<SchemaNode> {
  const held = known.get(node);
  if (held) return held;
  // A recursive type meets itself on the way, and gets what is found so far.
  const peers = new Set([node]);
  known.set(node, peers);
  const outward = new Set([node]);
  for (const { parent, path, referrers } of outward) {
    for (const referrer of referrers) outward.add(referrer);
    if (!parent) continue;
    if (SAME_VALUE_KEYWORDS.has(path[0] ?? "")) outward.add(parent);
    else for (const twin of childrenAt(peersOf(parent), path)) peers.add(twin);
  }
  for (const peer of outward) peers.add(peer);
  for (const { target, children } of peers) {
    if (target) peers.add(target);
    for (const child of children) if (SAME_VALUE_KEYWORDS.has(child.path[0] ?? "")) peers.add(child);
  }
  return peers;
}

function childrenAt(parents: Iterable<SchemaNode>, [keyword, member]: SchemaNode["path"]): SchemaNode[] {
  return [...parents].flatMap(({ children }) =>
    children.filter(({ path }) => path[0] === keyword && path[1] === member),
  );
}

/** A node and all that it builds on through `$ref` and `allOf`. */
export function withBases(node: SchemaNode): Set<SchemaNode> {
  const found = new Set([node]);
  for (const { target, children } of found) {
    if (target) found.add(target);
    for (const child of children) if (child.path[0] === "allOf") found.add(child);
  }
  return found;
}
