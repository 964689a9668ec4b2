import type { Lookup, Schema } from "../schema.js";
import type { CompiledValidator } from "../validate/index.js";
import { FieldChecker } from "./field-checker.js";
import type { CheckOptions } from "./options.js";
import { compileWhenWarm } from "./warm-up.js";

/** `compileValidator`, with the checks on unknown and omitted fields if they are asked for. */
export function compileChecks(schema: Schema, lookup: Lookup, options: CheckOptions): CompiledValidator {
  const { formats = true, strict = false, rejectOmitted = false } = options;
  const base = compileWhenWarm(schema, lookup, formats);
  if (!strict && !rejectOmitted) return base;
  const fields = new FieldChecker(lookup, { formats, strict });
  return {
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
  };
}
