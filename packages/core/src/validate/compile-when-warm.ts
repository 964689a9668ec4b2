import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { type CompiledValidator, compileValidator } from "./index.js";

const INTERPRETED_CALLS = 20;

/** Interprets a schema at first, and prints code for it only once it is used often enough to repay that. */
export function compileWhenWarm(schema: Schema, lookup: Lookup, formats: boolean): CompiledValidator {
  let validator = compileValidator(schema, lookup, { formats, interpret: true });
  let calls = 0;
  const current = (): CompiledValidator => {
    if (++calls === INTERPRETED_CALLS) validator = compileValidator(schema, lookup, { formats });
    return validator;
  };
  return {
    is: (value): value is unknown => current().is(value),
    validate: (value) => current().validate(value),
  };
}
