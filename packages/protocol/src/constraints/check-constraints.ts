import { type NamespaceOptions, namespacesIn } from "../declarations/reserved-namespace.js";
import { firstIssues, type Issue } from "../json/issue.js";
import { Node } from "../json/node.js";
import { NEWEST_RELEASE } from "../versions/releases.js";
import { attempts } from "./attempt.js";
import { instrumentIssues } from "./instruments.js";
import { constraintIssues } from "./request-constraints.js";

export interface ConstraintOptions extends NamespaceOptions {
  /** What the business will derive from an instrument. Without it, only `display.brand` is known. */
  constraintTarget?(instrument: Readonly<Record<string, unknown>>): Record<string, unknown> | undefined;
}

export interface ConstraintResult {
  /** No constraint that could be evaluated is broken. */
  readonly ok: boolean;
  /** Paths are into the request. */
  readonly issues: Issue[];
  /** The constraints that could not be evaluated. Paths are into the response. */
  readonly skipped: Issue[];
}

/** Checks the next request against a response's `request_constraints` and available instruments. */
export function checkConstraints(
  request: unknown,
  response: unknown,
  options: ConstraintOptions = {},
): ConstraintResult {
  const [next, previous] = [new Node(request), new Node(response)];
  const version = previous.at("ucp", "version").text ?? NEWEST_RELEASE;
  const skipped: Issue[] = [];
  const attempt = attempts(skipped);
  function* all(): Generator<Issue> {
    // An error response holds no resource, and so sets no constraints.
    if (previous.at("ucp", "status").value === "error") return;
    yield* instrumentIssues(next, {
      response: previous,
      version,
      attempt,
      constraintTarget: options.constraintTarget,
    });
    if (version < "2026-08-25") return;
    for (const namespace of namespacesIn(previous, options)) {
      const source = namespace.at("request_constraints");
      if (source.exists) yield* attempt(source, (budget) => constraintIssues(source, next, budget)) ?? [];
    }
  }
  const issues = firstIssues(all());
  return { ok: issues.length === 0, issues, skipped };
}
