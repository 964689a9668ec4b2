// What Ajv's standalone code calls in place of its own run-time modules. It is bundled into each `ajv` folder.

export { isEmail, isHostname, isIpv4, isIpv6 } from "./formats/hosts.js";
export { isJsonPointer, isRegex, isRelativeJsonPointer, isUuid } from "./formats/notations.js";
export { isDate, isDateTime, isDuration, isTime } from "./formats/time.js";
export { isIri, isIriReference, isUri, isUriReference, isUriTemplate } from "./formats/uri.js";
export { countCodePoints } from "./values.js";

import { equalWithin } from "@ucp/protocol/json/value";

export function isEqual(left: unknown, right: unknown): boolean {
  return equalWithin(left, right, () => {});
}
