import { PROTOCOL_ERROR_SCHEMA } from "@ucp/protocol/messages/protocol-errors";
import type { Schema } from "@ucp/standalone/json-schema/schema";
import type { RuntimeOptions, RuntimeValidator } from "../find/options.js";
import { compileChecks } from "../validate/compile-checks.js";

/** No release has a schema for the body of a REST protocol error. The specification gives it in prose. */
export function protocolErrorValidator(options: RuntimeOptions): RuntimeValidator {
  const { is, validate } = compileChecks(PROTOCOL_ERROR_SCHEMA as Schema, () => true, options);
  return { is, validate, description: "REST protocol error", unchecked: [], warnings: [] };
}
