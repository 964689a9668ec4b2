import type { NamespaceOptions } from "../declarations/reserved-namespace.js";
import type { Issue } from "../json/issue.js";
import type { Node } from "../json/node.js";
import type { Release } from "../versions/releases.js";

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
