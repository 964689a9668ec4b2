import type { Issue } from "../issue.js";
import type { NamespaceOptions } from "../namespace.js";
import type { Node } from "../node.js";
import type { Release } from "../releases.js";

export interface RuleContext extends NamespaceOptions {
  readonly version: string;
  /** For a request: its operation, and the response that it follows. */
  readonly operation?: string;
  readonly previous?: Node;
}

export interface Rule {
  /** The first release that states the rule. */
  readonly since: Release;
  check(payload: Node, context: RuleContext): Iterable<Issue>;
}
