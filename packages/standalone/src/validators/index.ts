// What printed code calls. It is bundled into each generated `validators` folder.

export { isRecord as isMembers } from "@ucp/protocol/json/value";
export { addDefinitionsToAjv } from "./ajv-schemas.js";
export { isEmail, isHostname, isIpv4, isIpv6 } from "./formats/hosts.js";
export { isJsonPointer, isRegex, isRelativeJsonPointer, isUuid } from "./formats/notations.js";
export { isDate, isDateTime, isDuration, isTime } from "./formats/time.js";
export { isIri, isIriReference, isUri, isUriReference, isUriTemplate } from "./formats/uri.js";
export { ValidationError } from "./issue.js";
export { checkOnce } from "./once.js";
export { createValidator } from "./validator.js";
export {
  checkDepth,
  countCodePoints,
  countMembers,
  firstRepeat,
  isEqual,
  isMultiple,
  memberOf,
} from "./values.js";
export { interpret } from "./verdict.js";
export { checksWithOptions, withOptions } from "./with-options.js";
