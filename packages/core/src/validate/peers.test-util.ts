import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { bundle } from "../normalize/bundle.js";
import type { Lookup, Schema } from "../schema.js";
import { scopeOf } from "./compile.js";
import { type CompiledValidator, predicateFrom, ruleFor, validatorFrom } from "./standalone/verdict.js";

/** Stock Ajv on the bundled schema. */
export function ajvFor(schema: Schema, lookup: Lookup, formats = true): (value: unknown) => boolean {
  const ajv = new Ajv2020({
    strict: false,
    meta: false,
    validateSchema: false,
    logger: false,
    ownProperties: true,
  });
  if (formats) addFormats.default(ajv);
  const check = ajv.compile(bundle(schema, lookup));
  return (value) => check(value);
}

/** What `compileValidator` gives where code generation is forbidden. */
export function interpreterFor(schema: Schema, lookup: Lookup, formats = true): CompiledValidator {
  const rule = ruleFor(schema, scopeOf(lookup, formats));
  return validatorFrom(predicateFrom(rule), rule);
}
