import { firstIssues, type Issue } from "../json/issue.js";
import type { Node } from "../json/node.js";
import { isRecord } from "../json/value.js";
import { type Budget, Unavailable } from "../json-path/budget.js";
import { toJsonPath } from "../json-path/format.js";
import { parseJsonPath } from "../json-path/parse.js";
import { select } from "../json-path/select.js";
import type { Query } from "../json-path/syntax.js";
import { type Expression, isExpression, violations } from "./expression.js";

interface RequestConstraint {
  /** Absent where the constraint applies at its own position. */
  readonly query?: Query;
  readonly expression: Expression;
}

/** Reads a `request_constraints` value, or says why it is malformed. */
export function readConstraint({ value }: Node): RequestConstraint | string {
  if (!isRecord(value)) return "Request constraints must be an object.";
  const { path, ...expression } = value;
  if (!isExpression(expression)) return "Request constraints must follow the Constraint Expression grammar.";
  if (path === undefined) return { expression };
  const query = typeof path === "string" ? parseJsonPath(path) : undefined;
  return query ? { query, expression } : "The path of request constraints must be an RFC 9535 query.";
}

/** Evaluates one `request_constraints` value of a response. Throws `Unavailable` if it cannot. */
export function constraintIssues(source: Node, request: Node, budget: Budget): Issue[] {
  const constraint = readConstraint(source);
  if (typeof constraint === "string") throw new Unavailable(constraint);
  const query = constraint.query ?? positionOf(source, budget);
  const selected = select(query, request, budget);
  const stray = selected.find(({ value }) => !isRecord(value));
  if (stray) throw new Unavailable(`The path selects ${toJsonPath(stray.path)}, which is not an object.`);
  function* all(expression: Expression): Generator<Issue> {
    for (const node of selected) yield* violations(expression, node, budget);
  }
  return firstIssues(all(constraint.expression));
}

function positionOf(source: Node, budget: Budget): Query {
  const scope = source.path.slice(0, -2);
  budget.spend(scope.length);
  const segments = scope.map((step) => ({
    descends: false,
    selectors: [
      typeof step === "number"
        ? ({ kind: "index", index: step } as const)
        : ({ kind: "name", name: step } as const),
    ],
  }));
  return { kind: "query", fromRoot: true, segments };
}
