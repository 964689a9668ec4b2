import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import { applyErrata } from "../json-schema/amend.js";
import { omittedFieldIssue } from "../json-schema/applicable.js";
import type { PrintedDefinition } from "./definition.js";
import { type Issue, ValidationError, type ValidationResult } from "./issue.js";
import { type JoinedSchema, joinedSchema, remembered } from "./joined-schema.js";
import { stripperFor } from "./omitted.js";
import type { Validator } from "./validator.js";
import { type CompiledValidator, predicateFrom, ruleFor, validatorFrom } from "./verdict.js";

export interface ValidationOptions {
  readonly errata?: boolean | undefined;
  readonly omitted?: "keep" | "strip" | "reject" | undefined;
}

type Checks = Pick<CompiledValidator, "validate"> & { is(value: unknown): boolean };

/** The printed code still decides first. Only what it refuses is judged again, by the amended schema. */
function withErrata(published: Checks, { schema, lookup, formats, definitions }: JoinedSchema): Checks {
  if (![...definitions.values()].some(({ json }) => json.includes('"x-ucp-erratum"'))) return published;
  const rule = ruleFor(schema, { lookup: remembered((ref) => applyErrata(lookup(ref))), formats });
  const accepts = predicateFrom(rule);
  return validatorFrom((value, depth) => published.is(value) || accepts(value, depth), rule);
}

function withoutOmitted(checks: Checks, joined: JoinedSchema, mode: "strip" | "reject"): Checks {
  const { schema, lookup, formats, definitions } = joined;
  const strip = stripperFor(schema, { lookup, formats, predicateOf: (ref) => definitions.get(ref)?.is });
  const validate = (value: unknown): ValidationResult => {
    const issues: Issue[] = [];
    const report = (path: Issue["path"]) =>
      issues.length < MAX_ISSUES && issues.push(omittedFieldIssue(path));
    try {
      const result = checks.validate(strip(value, mode === "reject" ? report : undefined));
      if (issues.length === 0) return result;
      return { ok: false, issues: [...(result.ok ? [] : result.issues), ...issues].slice(0, MAX_ISSUES) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return {
        ok: false,
        issues: [{ path: [], code: "too_deep", message: "The value is too deep to check." }],
      };
    }
  };
  return { is: (value) => validate(value).ok, validate };
}

/** The checks of these definitions under the options. Their schemas are read when the first value comes. */
export function checksWithOptions(
  published: Checks,
  definitions: readonly PrintedDefinition[],
  { errata = false, omitted = "keep" }: ValidationOptions,
): Checks {
  if (!["keep", "strip", "reject"].includes(omitted))
    throw new TypeError('"omitted" must be "keep", "strip" or "reject".');
  const make = (): Checks => {
    const joined = joinedSchema(definitions);
    const checks = errata ? withErrata(published, joined) : published;
    return omitted === "keep" ? checks : withoutOmitted(checks, joined, omitted);
  };
  let made: Checks | undefined;
  const checks = (): Checks => {
    made ??= make();
    return made;
  };
  return { is: (value) => checks().is(value), validate: (value) => checks().validate(value) };
}

/** A validator like this one that applies the errata, or strips or rejects what its operation omits. */
export function withOptions(validator: Validator, options: ValidationOptions): Validator {
  if (!validator?.["~definitions"]) throw new TypeError('"withOptions" takes a generated validator.');
  const { is, validate } = checksWithOptions(validator, validator["~definitions"], options);
  // Kept, so that calling `with` for each request costs a lookup.
  const extended = new WeakMap<Validator, Validator>();
  return {
    ...validator,
    is: is as Validator["is"],
    validate,
    parse(value) {
      const result = validate(value);
      if (result.ok) return result.value;
      throw new ValidationError(validator.name, result.issues);
    },
    with(...extensions) {
      const plain = validator.with(...extensions);
      if (!extended.has(plain)) extended.set(plain, withOptions(plain, options));
      return extended.get(plain) as Validator;
    },
    "~standard": {
      ...validator["~standard"],
      validate(value) {
        const result = validate(value);
        return result.ok ? { value: result.value } : { issues: result.issues };
      },
    },
  };
}
