import { erratumNote } from "@ucp/protocol/errata/note";
import { isRecord } from "@ucp/protocol/json/value";
import { checkRelease, type PrintedDefinition } from "../validators/definition.js";
import type { Checked, Issue, ServiceOptions } from "./api.js";
import { isBusinessError } from "./messages.js";

export interface Checker {
  is(value: unknown): boolean;
  validate(value: unknown): Checked<unknown>;
}

export interface Extension {
  readonly name: string;
  readonly release?: string;
  readonly additions: Readonly<Record<string, unknown>>;
}

/** A generated validator. */
export interface Validator extends Checker {
  readonly name: string;
  readonly "~definitions": readonly PrintedDefinition[];
  with(...extensions: Extension[]): Validator;
}

export interface Member<Check = Rule> {
  readonly name: string;
  readonly required: boolean;
  readonly description?: string;
  readonly rule: Check;
}

/** Generated validators, put together as a service document puts their schemas together. */
export type Rule =
  | Validator
  | { readonly members: readonly Member[] }
  | { readonly allOf: readonly Rule[] }
  | { readonly anyOf: readonly Rule[] }
  | { readonly oneOf: readonly Rule[]; readonly erratum?: string }
  /** A result, in place of which any of UCP's operations may give an error response. */
  | { readonly outcome: Rule; readonly errorResponse: Validator };

/** What a service has been given by generated code, by `with` and by `withOptions`. */
export interface Setup {
  /** From the validators' run-time code, so that services carry no second interpreter. */
  readonly checksWithOptions: (
    checker: Checker,
    definitions: readonly PrintedDefinition[],
    options: ServiceOptions,
  ) => Checker;
  /** Absent for unreleased sources. */
  readonly release?: string;
  readonly extensions?: readonly Extension[];
  readonly options?: ServiceOptions;
}

export function checked<T>(value: T, issues: Issue[]): Checked<T> {
  return issues.length === 0 ? { ok: true, value } : { ok: false, issues };
}

/** Checks a part of a message, adds what is wrong with it to `issues`, and gives it as the checker left it. */
export function checkUnder(path: Issue["path"], checker: Checker, value: unknown, issues: Issue[]): unknown {
  const result = checker.validate(value);
  if (result.ok) return result.value;
  for (const issue of result.issues) issues.push({ ...issue, path: [...path, ...issue.path] });
  return value;
}

export function isValidator(rule: Rule): rule is Validator {
  return "name" in rule;
}

export function extended(validator: Validator, extensions: readonly Extension[]): Validator {
  return validator.with(...extensions.filter(({ additions }) => Object.hasOwn(additions, validator.name)));
}

/** A service's `with` and `withOptions`, given how to make the service again. */
export function variantsOf(setup: Setup, make: (setup: Setup) => unknown) {
  const { extensions = [], options } = setup;
  return {
    with: (...added: Extension[]): unknown => make({ ...setup, extensions: [...extensions, ...added] }),
    withOptions: (given: ServiceOptions): unknown => make({ ...setup, options: { ...options, ...given } }),
  };
}

/** Gives each rule's checker, in which every extension applies to the validators that it extends. */
export function checkersWith({
  checksWithOptions,
  release,
  extensions = [],
  options,
}: Setup): (rule: Rule) => Checker {
  if (!extensions.every((extension) => isRecord(extension?.additions))) {
    throw new TypeError('"with" takes extensions, such as "discount".');
  }
  for (const extension of extensions) checkRelease(extension, "service", release);
  // Taken together, so that a field which one omits and another declares is kept.
  const all = (validators: readonly Validator[]): Checker => {
    const parts = validators.map((one) => extended(one, extensions));
    const checker = intersection(parts);
    const definitions = parts.flatMap((one) => one["~definitions"]);
    return options ? checksWithOptions(checker, definitions, options) : checker;
  };
  const made = new Map<Rule, Checker>();
  const make = (rule: Rule): Checker => {
    if (isValidator(rule)) return all([rule]);
    if ("members" in rule) return object(rule.members.map((one) => ({ ...one, rule: make(one.rule) })));
    if ("allOf" in rule)
      return rule.allOf.every(isValidator) ? all(rule.allOf) : intersection(rule.allOf.map(make));
    if ("anyOf" in rule) return union(rule.anyOf.map(make), false);
    if ("outcome" in rule) return outcome(make(rule.outcome), make(rule.errorResponse));
    return union(rule.oneOf.map(make), !(rule.erratum && options?.errata), rule.erratum);
  };
  return (rule) => {
    let checker = made.get(rule);
    if (!checker) {
      checker = make(rule);
      made.set(rule, checker);
    }
    return checker;
  };
}

function object(members: readonly Member<Checker>[]): Checker {
  const memberOf = (value: Record<string, unknown>, name: string): unknown =>
    Object.hasOwn(value, name) ? value[name] : undefined;
  return {
    is: (value) =>
      isRecord(value) &&
      members.every(({ name, required, rule }) => {
        const member = memberOf(value, name);
        return member === undefined ? !required : rule.is(member);
      }),
    validate(value) {
      if (!isRecord(value))
        return checked(value, [{ path: [], code: "type", message: "Expected an object." }]);
      const issues: Issue[] = [];
      let result = value;
      for (const { name, required, rule } of members) {
        const member = memberOf(value, name);
        const kept = member === undefined ? member : checkUnder([name], rule, member, issues);
        if (kept !== member) result = { ...result, [name]: kept };
        if (member === undefined && required)
          issues.push({ path: [name], code: "required", message: `Missing required field "${name}".` });
      }
      return checked(result, issues);
    },
  };
}

function intersection(parts: readonly Checker[]): Checker {
  if (parts.length === 1) return parts[0] as Checker;
  return {
    is: (value) => parts.every((part) => part.is(value)),
    validate(value) {
      const issues: Issue[] = [];
      return checked(
        parts.reduce((kept, part) => checkUnder([], part, kept, issues), value),
        issues,
      );
    },
  };
}

function outcome(result: Checker, error: Checker): Checker {
  return {
    is: (value) => result.is(value) || error.is(value),
    validate: (value) => (isBusinessError(value) && !result.is(value) ? error : result).validate(value),
  };
}

function union(branches: readonly Checker[], isExclusive: boolean, erratum?: string): Checker {
  const matching = (value: unknown): Checker[] => branches.filter((branch) => branch.is(value));
  return {
    is: (value) => (isExclusive ? matching(value).length === 1 : branches.some((branch) => branch.is(value))),
    validate(value) {
      const matches = matching(value);
      if (matches[0] && (matches.length === 1 || !isExclusive)) return matches[0].validate(value);
      const [nearest = []] = branches
        .map((branch) => branch.validate(value))
        .map((result) => (result.ok ? [] : result.issues))
        .sort((left, right) => distance(left) - distance(right));
      if (nearest.length > 0) return { ok: false, issues: nearest };
      const names = matches.map((one) => ("name" in one ? one.name : `form ${branches.indexOf(one) + 1}`));
      const found = `${matches.length} matches: ${names.join(" and ")}`;
      const message = `Expected a match for exactly one of the allowed forms, found ${found}.`;
      return checked(value, [
        { path: [], code: "oneOf", message: message + (erratum ? erratumNote(erratum) : "") },
      ]);
    },
  };
}

/** A wrong tag, such as `ucp.status`, says more about the branch that was meant than other issues do. */
function distance(issues: readonly Issue[]): number {
  const isTag = ({ code, path }: Issue): boolean => code === "const" && path.length <= 2;
  return issues.reduce((sum, issue) => sum + (isTag(issue) ? 1000 : 1), 0);
}
