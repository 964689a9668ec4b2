import { type Issue, quote } from "../json/issue.js";
import type { Node } from "../json/node.js";
import { equalWithin, isRecord } from "../json/value.js";
import type { Budget } from "../json-path/budget.js";

/** A Constraint Expression: the part of JSON Schema that UCP lets a payload carry. */
export interface Expression {
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Expression>>;
  readonly anyOf?: readonly Expression[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
}

const MAX_DEPTH = 32;
const MAX_LISTED = 10;

/** Whether a value follows the grammar of an Object Constraint. */
export function isExpression(value: unknown, depth = 0): value is Expression {
  if (!isRecord(value) || depth > MAX_DEPTH) return false;
  const isNested = (nested: unknown): boolean => isExpression(nested, depth + 1);
  return Object.entries(value).every(([keyword, member]) => {
    if (keyword === "required") return isSet(member) && member.every((name) => typeof name === "string");
    if (keyword === "anyOf")
      return isFilled(member) && member.every((one) => hasMembers(one) && isNested(one));
    if (keyword !== "properties" || !hasMembers(member)) return false;
    return Object.values(member).every((one) => isValueConstraint(one) || isNested(one));
  });
}

function isValueConstraint(value: unknown): boolean {
  if (!hasMembers(value)) return false;
  return Object.entries(value).every(
    ([keyword, member]) => keyword === "const" || (keyword === "enum" && isSet(member)),
  );
}

function hasMembers(value: unknown): value is object {
  return isRecord(value) && Object.keys(value).length > 0;
}

function isFilled(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0;
}

function isSet(value: unknown): value is unknown[] {
  return isFilled(value) && new Set(value.map((item) => fingerprint(item, 0))).size === value.length;
}

/** The same text for equal values, so that a long `enum` is not compared pair by pair. */
function fingerprint(value: unknown, depth: number): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth > MAX_DEPTH) return "…";
  const parts = Object.entries(value).map(
    ([key, one]) => `${JSON.stringify(key)}:${fingerprint(one, depth + 1)}`,
  );
  return `${Array.isArray(value) ? "[" : "{"}${parts.sort().join()}}`;
}

/** The ways in which a node breaks an expression. Messages quote the constraint, never the request's data. */
export function* violations(expression: Expression, node: Node, budget: Budget): Generator<Issue> {
  const spend = (): void => budget.spend(1);
  const equals = (allowed: unknown): boolean => {
    spend();
    return equalWithin(allowed, node.value, spend);
  };
  spend();
  if ("const" in expression && !equals(expression.const)) {
    yield node.issue("const", `The business accepts only ${quote(expression.const)} here.`);
  }
  if (expression.enum && !expression.enum.some(equals)) {
    yield node.issue("enum", `The business accepts only ${listed(expression.enum)} here.`);
  }
  if (isRecord(node.value)) {
    for (const name of expression.required ?? []) {
      spend();
      const member = node.at(name);
      if (!member.exists) yield member.issue("required", `The business requires ${quote(name)}.`);
    }
    for (const [name, nested] of Object.entries(expression.properties ?? {})) {
      spend();
      const member = node.at(name);
      if (member.exists) yield* violations(nested, member, budget);
    }
  }
  if (expression.anyOf) yield* branchViolations(expression.anyOf, node, budget);
}

/** When the pinned values single out one branch, its own issues say more than "no branch matches". */
function branchViolations(branches: readonly Expression[], node: Node, budget: Budget): Issue[] {
  const outcomes = branches.map((branch) => [...violations(branch, node, budget)]);
  if (outcomes.some((issues) => issues.length === 0)) return [];
  const [meant, ...others] = outcomes.filter((issues) => issues.every(({ code }) => code === "required"));
  if (meant && others.length === 0) return meant;
  return [node.issue("anyOf", "This matches none of the forms that the business accepts.")];
}

export function listed(values: readonly unknown[]): string {
  return values.slice(0, MAX_LISTED).map(quote).join(", ") + (values.length > MAX_LISTED ? ", …" : "");
}
