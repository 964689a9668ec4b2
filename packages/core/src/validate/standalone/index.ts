// What printed code calls. This folder is bundled into generated output, so it uses no Node API and no eval.
export { isEmail, isHostname, isIpv4, isIpv6 } from "./formats/hosts.js";
export { isJsonPointer, isRegex, isRelativeJsonPointer, isUuid } from "./formats/notations.js";
export { isDate, isDateTime, isDuration, isTime } from "./formats/time.js";
export { isIri, isIriReference, isUri, isUriReference, isUriTemplate } from "./formats/uri.js";
export { ValidationError } from "./issue.js";
export { createValidator } from "./validator.js";
export {
  checkDepth,
  countCodePoints,
  countMembers,
  firstRepeat,
  isEqual,
  isMembers,
  isMultiple,
  memberOf,
} from "./values.js";
export { interpret } from "./verdict.js";
