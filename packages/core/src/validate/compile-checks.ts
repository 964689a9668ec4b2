import { applyErrata } from "@ucp/standalone/json-schema/amend";
import { markErrata } from "@ucp/standalone/json-schema/errata";
import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { remembered } from "@ucp/standalone/validators/joined-schema";
import { compileWhenWarm } from "./compile-when-warm.js";
import type { CompiledValidator } from "./index.js";
import { refusingOnTimeout } from "./patterns/safe-pattern.js";
import { FieldChecker } from "./unknown-fields.js";

export interface CheckOptions {
  /** Asserts `format`. On by default. */
  formats?: boolean | undefined;
  /** Rejects fields that no schema declares. */
  strict?: boolean | undefined;
  /** Rejects only the fields that the operation omits. */
  rejectOmitted?: boolean | undefined;
  /** Follows the specification's prose where a published schema contradicts it. */
  errata?: boolean | undefined;
}

/** `compileValidator`, with the checks on unknown and omitted fields if they are asked for. */
export function compileChecks(published: Schema, find: Lookup, options: CheckOptions): CompiledValidator {
  const { formats = true, strict = false, rejectOmitted = false, errata = false } = options;
  const prepared = (one: Schema): Schema => (errata ? applyErrata(markErrata(one)) : markErrata(one));
  const schema = prepared(published);
  const lookup = remembered((ref) => prepared(find(ref)));
  const base = compileWhenWarm(schema, lookup, formats);
  if (!strict && !rejectOmitted) return base;
  const fields = new FieldChecker(lookup, { formats, strict });
  return refusingOnTimeout({
    is: (value): value is unknown => base.is(value) && fields.issuesOf(schema, value).length === 0,
    validate(value) {
      const result = base.validate(value);
      const extra = fields.issuesOf(schema, value);
      if (extra.length === 0) return result;
      // A misspelt field is one mistake, so its suggestion stands in for the report that the right one is missing.
      const covered = new Set(
        extra.flatMap(({ path, meant }) => [path, meant]).map((path) => JSON.stringify(path)),
      );
      const others = result.ok ? [] : result.issues.filter(({ path }) => !covered.has(JSON.stringify(path)));
      return { ok: false, issues: [...others, ...extra.map(({ meant: _, ...issue }) => issue)] };
    },
  });
}
