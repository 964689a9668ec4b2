import { RULES } from "../rules/index.js";
import type { RuleDocs } from "./rule.js";
import { type LintFinding, type LintOptions, type LintResult, runRules } from "./run.js";
import type { RuleSetting } from "./settings.js";

export { type FixPlan, planFixes } from "../fix/plan.js";
export type { LintFinding, LintOptions, LintResult, RuleDocs, RuleSetting };

export const LINT_RULES: readonly RuleDocs[] = RULES;

/** Lints a file or a folder. Throws a `DiagnosticError` if it cannot be read or a setting is wrong. */
export function lint(path: string, options: LintOptions = {}): Promise<LintResult> {
  return runRules(path, options);
}
