import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import type { Schema } from "../json-schema/schema.js";
import { rootCauses } from "./explain/causes.js";
import { plannerFor } from "./explain/plan.js";
import { type Formats, type Predicate, type Rule, type Scope, Trace } from "./explain/trace.js";
import { issueOf } from "./explain/wording.js";
import type { Issue, ValidationResult } from "./issue.js";
import { rememberingVerdicts } from "./once.js";
import { MAX_DEPTH } from "./values.js";

export interface CompiledValidator<T = unknown> {
  is(value: unknown): value is T;
  validate(value: unknown): ValidationResult<T>;
}

export function ruleFor(schema: Schema, scope: Scope): Rule {
  return plannerFor(scope).ruleOf(schema);
}

/** A predicate that needs no printed code. */
export function predicateFrom(rule: Rule): Predicate {
  return (value, depth) => new Trace(1, new Array(depth)).accepts(rule, value);
}

/**
 * The predicate of a bundled schema, for printed code to call on what it does not cover.
 * Its `$defs` are numbered as `printed` is.
 */
export function interpret(
  json: string,
  formats: Formats,
  printed: readonly Predicate[] = [],
  scope?: Partial<Scope>,
): Predicate {
  const schema = JSON.parse(json);
  const nameIn = (ref: string): string => ref.slice("#/$defs/".length);
  const lookup = (ref: string): Schema => schema.$defs[nameIn(ref)];
  return predicateFrom(
    ruleFor(schema, { ...scope, lookup, formats, predicateOf: (ref) => printed[Number(nameIn(ref))] }),
  );
}

/**
 * Joins a predicate, which decides, to the rule that explains a refusal. Faults merge into fewer issues,
 * so the search goes on, up to `maxFaults`, until the list of issues is full.
 */
export function validatorFrom<T>(
  predicate: Predicate,
  explain: Rule,
  maxFaults = MAX_ISSUES,
): CompiledValidator<T> {
  const issuesOf = (value: unknown, limit = MAX_ISSUES): Issue[] => {
    const trace = new Trace(limit, []);
    rememberingVerdicts(() => explain(value, trace));
    const causes = rootCauses(trace.faults);
    return trace.isFull && causes.length < MAX_ISSUES && limit < maxFaults
      ? issuesOf(value, limit * 2)
      : causes.slice(0, MAX_ISSUES).map(issueOf);
  };
  return {
    is(value): value is T {
      try {
        return predicate(value, 0);
      } catch (error) {
        if (error instanceof RangeError) return false;
        throw error;
      }
    },
    validate(value) {
      try {
        return predicate(value, 0) ? { ok: true, value: value as T } : { ok: false, issues: issuesOf(value) };
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        const message = `The value is too deep to check: at most ${MAX_DEPTH} levels of nesting are followed.`;
        return { ok: false, issues: [{ path: [], code: "too_deep", message }] };
      }
    },
  };
}
