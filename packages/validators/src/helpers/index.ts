export {
  type ConstraintOptions,
  type ConstraintResult,
  checkConstraints,
} from "@ucp/protocol/constraints/check-constraints";
export { orderedKeys } from "@ucp/protocol/declarations/reserved-namespace";
export { toJsonPath } from "@ucp/protocol/json-path/format";
export {
  type ErrorMessage,
  type ErrorResponseBody,
  type ErrorResponseOptions,
  type Severity,
  toErrorMessages,
  toErrorResponse,
} from "@ucp/protocol/messages/error-response";
export {
  type ActiveCapability,
  type Exclusion,
  type Negotiation,
  negotiate,
} from "@ucp/protocol/profiles/negotiate";
export {
  checkRequestRules,
  checkResponseRules,
  type RequestRuleOptions,
  type RuleOptions,
} from "@ucp/protocol/rules/check-rules";
export { RELEASES, type Release } from "@ucp/protocol/versions/releases";
export { applyHandlers, type CheckoutWithHandlers, type HandlerValidators } from "./apply-handlers.js";
export { type LoadedRelease, validatorsFor } from "./load-release.js";
export { type ResponseOptions, type ValidResponse, validateResponse } from "./validate-response.js";
