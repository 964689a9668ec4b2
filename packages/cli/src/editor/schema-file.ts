import {
  DRAFT_2020_12,
  type JsonObject,
  KEYWORD_KINDS,
  type KeywordKind,
  LOWER_BOUNDS,
  UPPER_BOUNDS,
} from "@ucp/core";
import { OPERATIONS } from "@ucp/protocol/messages/operations";

const ref = (name: string): JsonObject => ({ $ref: `#/$defs/${name}` });
const mapOf = (values: JsonObject): JsonObject => ({ type: "object", additionalProperties: values });
const described = (description: string, schema: JsonObject): JsonObject => ({ description, ...schema });
const closed = (properties: JsonObject, ...required: string[]): JsonObject => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
const each = (keywords: readonly string[], schema: JsonObject): JsonObject =>
  Object.fromEntries(keywords.map((keyword) => [keyword, schema]));

const TEXT = { type: "string" };
const NAMES = { type: "array", items: TEXT, uniqueItems: true };
const TYPE = { enum: ["object", "array", "string", "integer", "number", "boolean", "null"] };
const BY_KIND: Partial<Record<KeywordKind, JsonObject>> = {
  schema: ref("schema"),
  schemaList: { type: "array", items: ref("schema"), minItems: 1 },
  schemaMap: mapOf(ref("schema")),
};

function keywords(): JsonObject {
  return {
    ...Object.fromEntries([...KEYWORD_KINDS].map(([keyword, kind]) => [keyword, BY_KIND[kind] ?? {}])),
    ...each(
      ["$schema", "$id", "$ref", "$anchor", "$comment", "title", "description", "format", "pattern"],
      TEXT,
    ),
    ...each([...LOWER_BOUNDS, ...UPPER_BOUNDS, "minContains", "maxContains", "multipleOf"], {
      type: "number",
    }),
    ...each(["deprecated", "readOnly", "writeOnly", "uniqueItems"], { type: "boolean" }),
    ...each(["enum", "examples"], { type: "array" }),
    type: { anyOf: [TYPE, { type: "array", items: TYPE }] },
    required: NAMES,
    dependentRequired: mapOf(NAMES),
    $defs: mapOf(ref("definition")),
    ucp_request: described(
      "Whether the platform sends this field: in every request, or by operation.",
      ref("annotation"),
    ),
    ucp_response: described(
      "Whether the business returns this field: always, or by operation.",
      ref("annotation"),
    ),
  };
}

/** The schema of a UCP schema file. It holds all of JSON Schema's keywords itself, so that it works offline. */
export function schemaFileSchema(): JsonObject {
  const transition = described(
    "An announced change. Until it happens, `from` applies.",
    closed(
      { from: ref("visibility"), to: ref("visibility"), description: { ...TEXT, minLength: 1 } },
      "from",
      "to",
      "description",
    ),
  );
  return {
    $schema: DRAFT_2020_12,
    title: "A UCP schema file",
    allOf: [ref("schema")],
    properties: {
      name: described("The reverse-domain name of this capability, extension or payment handler.", {
        ...TEXT,
        pattern: "^[a-z][a-z0-9-]*(\\.[a-z0-9][a-z0-9_-]*)+$",
      }),
      version: described("The day on which this version was published.", ref("version")),
      requires: described(
        "The versions with which this extension works.",
        closed({ protocol: ref("range"), capabilities: mapOf(ref("range")) }),
      ),
    },
    $defs: {
      schema: { type: ["object", "boolean"], properties: keywords() },
      // A definition under the schema's own name groups other schemas.
      definition: {
        allOf: [ref("schema")],
        patternProperties: { "_(schema|instrument|config)$": ref("schema") },
      },
      visibility: {
        enum: ["required", "optional", "omit"],
        enumDescriptions: ["It must be sent.", "It may be sent.", "It is not part of this message."],
      },
      rule: { anyOf: [ref("visibility"), closed({ transition }, "transition")] },
      annotation: {
        anyOf: [
          ref("visibility"),
          { ...mapOf(ref("rule")), properties: { ...each(OPERATIONS, ref("rule")), transition } },
        ],
      },
      version: { ...TEXT, pattern: "^(\\d{4}-\\d{2}-\\d{2}|\\{\\{.*\\}\\})$" },
      range: closed(
        {
          min: described("The first version that works.", ref("version")),
          max: described("The last one.", ref("version")),
        },
        "min",
      ),
    },
  };
}
