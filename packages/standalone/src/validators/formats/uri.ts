import { isIpv6 } from "./hosts.js";

// No expression here repeats a group, so a data: URI of any length needs no backtracking stack.
const PLAIN_URI = /^https?:\/\/[\w.-]+(?::\d+)?(?:\/[\w.~!$&'()*+,;=:@/?-]*)?(?:#[\w.-]*)?$/;
const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?(.*)$/s;
const TAIL = /^[\w.~!$&'()*+,;=:@/?%-]*(?:#[\w.~!$&'()*+,;=:@/?%-]*)?$/;
const AUTHORITY = /^(?:[\w.~!$&'()*+,;=:%-]*@)?(?:\[([^\]]*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;

/** RFC 3986 `URI`, or with `mayBeRelative` its `URI-reference`. */
export function isFullUri(text: string, mayBeRelative = false): boolean {
  const [, scheme, authority = "", rest = ""] = PARTS.exec(text) ?? [];
  if (scheme === undefined ? !mayBeRelative : !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return false;
  const host = AUTHORITY.exec(authority);
  if (!host || !TAIL.test(rest) || /%(?![\da-f]{2})/i.test(text)) return false;
  const [, literal] = host;
  return literal === undefined || isIpv6(literal) || /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i.test(literal);
}

/** A web address with no escape and at most a simple fragment, as most are. */
export function isPlainUri(text: string): boolean {
  return PLAIN_URI.test(text);
}

export function isUri(text: string): boolean {
  return isPlainUri(text) || isFullUri(text);
}

export function isUriReference(text: string): boolean {
  return isPlainUri(text) || isFullUri(text, true);
}

/** RFC 3987 lets characters beyond ASCII stand wherever an escape may. */
function asUri(text: string): string {
  return text.replace(/[\u00a0-\ud7ff\ue000-\ufdcf\ufdf0-\uffef\u{10000}-\u{10fffd}]/gu, "%00");
}

export function isIri(text: string): boolean {
  return isUri(asUri(text));
}

export function isIriReference(text: string): boolean {
  return isUriReference(asUri(text));
}

const TEMPLATE_EXPRESSION =
  /\{[+#./;?&=,!@|]?(?:(?:\w|%[\da-f]{2})(?:\.?(?:\w|%[\da-f]{2}))*(?::[1-9]\d{0,3}|\*)?(?:,(?!\})|(?=\})))+\}/gi;

/** RFC 6570. */
export function isUriTemplate(text: string): boolean {
  return !/[^!-~]|["<>\\^`{|}]|%(?![\da-f]{2})/i.test(asUri(text).replace(TEMPLATE_EXPRESSION, "_"));
}
