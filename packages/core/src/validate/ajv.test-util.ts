import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { bundle } from "../normalize/bundle.js";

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
  const bundled = bundle(schema, lookup);
  // Ajv's tracking of evaluated members can throw, so it is on only where it is needed.
  ajv.opts.unevaluated = JSON.stringify(bundled).includes('"unevaluated');
  const check = ajv.compile(bundled);
  return (value) => check(value);
}
