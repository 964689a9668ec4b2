import { isRecord } from "@ucp/protocol/json/value";
import type { Checked, Issue } from "./api.js";

export interface Checker {
  is(value: unknown): boolean;
  validate(value: unknown): Checked<unknown>;
}

export interface Extension {
  readonly additions: Readonly<Record<string, unknown>>;
}

/** A generated validator. */
interface Validator extends Checker {
  readonly name: string;
  with(...extensions: Extension[]): Validator;
}

interface Member<Check> {
  readonly name: string;
  readonly required: boolean;
  readonly rule: Check;
}

/** Generated validators, put together as a service document puts their schemas together. */
export type Rule =
  | Validator
  | { readonly members: readonly Member<Rule>[] }
  | { readonly allOf: readonly Rule[] }
  | { readonly anyOf: readonly Rule[] }
  | { readonly oneOf: readonly Rule[] };

export function checked<T>(value: T, issues: Issue[]): Checked<T> {
  return issues.length === 0 ? { ok: true, value } : { ok: false, issues };
}

export function issuesUnder(path: Issue["path"], checker: Checker, value: unknown): Issue[] {
  const result = checker.validate(value);
  return result.ok ? [] : result.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
}

/** Gives each rule's checker, in which every extension applies to the validators that it extends. */
export function checkersWith(extensions: readonly Extension[]): (rule: Rule) => Checker {
  if (!extensions.every((extension) => isRecord(extension?.additions))) {
    throw new TypeError('"with" takes extensions, such as "discount".');
  }
  const made = new Map<Rule, Checker>();
  const make = (rule: Rule): Checker => {
    if ("members" in rule) return object(rule.members.map((one) => ({ ...one, rule: make(one.rule) })));
    if ("allOf" in rule) return intersection(rule.allOf.map(make));
    if ("anyOf" in rule) return union(rule.anyOf.map(make), false);
    if ("oneOf" in rule) return union(rule.oneOf.map(make), true);
    return rule.with(...extensions.filter(({ additions }) => Object.hasOwn(additions, rule.name)));
  };
  return (rule) => {
    const checker = made.get(rule) ?? make(rule);
    made.set(rule, checker);
    return checker;
  };
}

function checkerFrom(is: Checker["is"], explain: (value: unknown) => Issue[]): Checker {
  return { is, validate: (value) => checked(value, is(value) ? [] : explain(value)) };
}

function object(members: readonly Member<Checker>[]): Checker {
  const memberOf = (value: Record<string, unknown>, name: string): unknown =>
    Object.hasOwn(value, name) ? value[name] : undefined;
  return checkerFrom(
    (value) =>
      isRecord(value) &&
      members.every(({ name, required, rule }) => {
        const member = memberOf(value, name);
        return member === undefined ? !required : rule.is(member);
      }),
    (value) => {
      if (!isRecord(value)) return [{ path: [], code: "type", message: "Expected an object." }];
      return members.flatMap(({ name, required, rule }) => {
        const member = memberOf(value, name);
        if (member !== undefined) return issuesUnder([name], rule, member);
        return required
          ? [{ path: [name], code: "required", message: `Missing required field "${name}".` }]
          : [];
      });
    },
  );
}

function intersection(parts: readonly Checker[]): Checker {
  return checkerFrom(
    (value) => parts.every((part) => part.is(value)),
    (value) => parts.flatMap((part) => issuesUnder([], part, value)),
  );
}

function union(branches: readonly Checker[], isExclusive: boolean): Checker {
  const matchesOf = (value: unknown): number => branches.filter((branch) => branch.is(value)).length;
  return checkerFrom(
    (value) => (isExclusive ? matchesOf(value) === 1 : branches.some((branch) => branch.is(value))),
    (value) => {
      const message = `Expected a match for exactly one of the allowed forms, but found ${matchesOf(value)}.`;
      const [nearest = []] = branches
        .map((branch) => issuesUnder([], branch, value))
        .sort((left, right) => distance(left) - distance(right));
      return nearest.length > 0 ? nearest : [{ path: [], code: "oneOf", message }];
    },
  );
}

/** A wrong tag, such as `ucp.status`, says more about the branch that was meant than other issues do. */
function distance(issues: readonly Issue[]): number {
  const isTag = ({ code, path }: Issue): boolean => code === "const" && path.length <= 2;
  return issues.reduce((sum, issue) => sum + (isTag(issue) ? 1000 : 1), 0);
}
