import { forEachSubschema, type Schema } from "@ucp/standalone/json-schema/schema";
import type * as standalone from "@ucp/standalone/validators/index";

export type Helper = keyof typeof standalone;

const TESTS = {
  date: "isDate",
  "date-time": "isDateTime",
  duration: "isDuration",
  email: "isEmail",
  hostname: "isHostname",
  ipv4: "isIpv4",
  ipv6: "isIpv6",
  iri: "isIri",
  "iri-reference": "isIriReference",
  "json-pointer": "isJsonPointer",
  regex: "isRegex",
  "relative-json-pointer": "isRelativeJsonPointer",
  time: "isTime",
  uri: "isUri",
  "uri-reference": "isUriReference",
  "uri-template": "isUriTemplate",
  uuid: "isUuid",
} as const;

/** The function that asserts each format. Any other format is only an annotation. */
export const FORMAT_TESTS: ReadonlyMap<string, (typeof TESTS)[keyof typeof TESTS]> = new Map(
  Object.entries(TESTS),
);

/** Every format written in a schema, at any depth, without following a reference. */
export function formatsOf(schema: Schema, found: Set<string> = new Set()): Set<string> {
  if (typeof schema === "boolean") return found;
  if (schema.format !== undefined) found.add(schema.format);
  forEachSubschema(schema, (subschema) => formatsOf(subschema, found));
  return found;
}
