import { type Issue, MAX_ISSUES } from "../json/issue.js";
import type { Node } from "../json/node.js";
import { Budget, Unavailable } from "../json-path/budget.js";
import type { Attempt } from "./instruments.js";

const STEPS_FOR_ONE = 1_000_000;
const STEPS_FOR_ALL = 4 * STEPS_FOR_ONE;

/** Runs constraints under one budget, of which no single one can take all, and notes those that it skips. */
export function attempts(skipped: Issue[] = []): Attempt {
  let left = STEPS_FOR_ALL;
  return (source: Node, evaluate) => {
    const allowed = Math.min(left, STEPS_FOR_ONE);
    const budget = new Budget(allowed);
    try {
      budget.spend(1);
      return evaluate(budget);
    } catch (thrown) {
      if (!(thrown instanceof Unavailable)) throw thrown;
      if (skipped.length < MAX_ISSUES) skipped.push(source.issue("constraint_unavailable", thrown.message));
      return undefined;
    } finally {
      left -= allowed - budget.left;
    }
  };
}
