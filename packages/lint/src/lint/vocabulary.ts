import { KEYWORD_KINDS, parsePointer, viewOfShape } from "@ucp/core";
import { OPERATIONS } from "@ucp/protocol/messages/operations";
import type { Analysis } from "./analysis.js";

export const ANNOTATIONS = ["ucp_request", "ucp_response", "ucp_shared_request"];
export const KEYWORDS = [...KEYWORD_KINDS.keys(), ...ANNOTATIONS];
export const DOCUMENT_MEMBERS = ["name", "version", "requires", "embedded", "methods", "delegations"];

/** The operations that an annotation may name. */
export function operationsIn({ tree, options }: Analysis): Set<string> {
  const shapes = tree.nodes
    .filter(({ parent }) => !parent)
    .map(({ site }) => parsePointer(site.pointer).at(-1));
  return new Set([
    ...OPERATIONS,
    ...shapes.flatMap((name) => viewOfShape(name ?? "")?.op ?? []),
    ...Object.values(options.operations ?? {}),
  ]);
}
