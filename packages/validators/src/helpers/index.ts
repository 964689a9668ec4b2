export { applyHandlers, type CheckoutWithHandlers, type HandlerValidators } from "./apply-handlers.js";
export {
  type ConstraintOptions,
  type ConstraintResult,
  checkConstraints,
} from "./constraints/check-constraints.js";
export {
  type ErrorMessage,
  type ErrorResponseBody,
  type ErrorResponseOptions,
  type Severity,
  toErrorMessages,
  toErrorResponse,
} from "./error-response.js";
export { toJsonPath } from "./json-path/format.js";
export { type LoadedRelease, validatorsFor } from "./load-release.js";
export { orderedKeys } from "./namespace.js";
export { type ActiveCapability, type Exclusion, type Negotiation, negotiate } from "./negotiate.js";
export { RELEASES, type Release } from "./releases.js";
export {
  checkRequestRules,
  checkResponseRules,
  type RequestRuleOptions,
  type RuleOptions,
} from "./rules/check-rules.js";
export { type ResponseOptions, type ValidResponse, validateResponse } from "./validate-response.js";
