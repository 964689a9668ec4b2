import { getMember, isObject } from "@ucp/protocol/json/value";
import type { RuntimeValidator } from "../find/options.js";
import type { Issue } from "../validate/index.js";

type Facts = Pick<RuntimeValidator, "description" | "unchecked" | "warnings" | "advise">;

export function validatorFrom(facts: Facts, issuesOf: (value: unknown) => Issue[]): RuntimeValidator {
  const { description, unchecked, warnings, advise } = facts;
  return {
    description,
    unchecked,
    warnings,
    advise,
    is: (value): value is unknown => issuesOf(value).length === 0,
    validate(value) {
      const issues = issuesOf(value);
      return issues.length === 0 ? { ok: true, value } : { ok: false, issues };
    },
  };
}

/** The issues of the part of a value at `path`, with paths that start at the whole. */
export function issuesAt(path: readonly string[], validator: RuntimeValidator, whole: unknown): Issue[] {
  const result = validator.validate(valueAtPath(whole, path));
  return result.ok ? [] : result.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
}

export function adviceAt(path: readonly string[], { advise }: RuntimeValidator): RuntimeValidator["advise"] {
  return (
    advise &&
    ((whole) =>
      advise(valueAtPath(whole, path)).map((issue) => ({ ...issue, path: [...path, ...issue.path] })))
  );
}

export function valueAtPath(whole: unknown, path: readonly string[]): unknown {
  return path.reduce((value, name) => (isObject(value) ? getMember(value, name) : undefined), whole);
}

export function atMember(member: string, validator: RuntimeValidator): RuntimeValidator {
  return validatorFrom({ ...validator, advise: adviceAt([member], validator) }, (value) =>
    issuesAt([member], validator, value),
  );
}
