import { childOf, hasType, isNamespace, isObject, KEYWORD_KINDS, nearestName, typesOf } from "@ucp/core";
import { appliesTo, KEYWORD_TYPES } from "../lint/logic/keyword-types.js";
import { quote, type Rule } from "../lint/rule.js";
import { ANNOTATIONS, DOCUMENT_MEMBERS, KEYWORDS } from "../lint/vocabulary.js";
import { field, one, STRING } from "./example-builders.js";

export const unparsable: Rule = {
  code: "E001",
  severity: "error",
  summary: "The file is not valid JSON or YAML.",
  explanation: "A repeated key counts too, because parsers disagree on which of its values to keep.",
  wrong: one('{ "type": "string", }'),
  right: one(STRING),
  check: ({ parseFaults }) =>
    parseFaults.flatMap(({ place, message, remedy }) => (place ? [{ at: place, message, remedy }] : [])),
};

export const invalidKeyword: Rule = {
  code: "invalid-keyword",
  severity: "error",
  summary: "A keyword has a value that JSON Schema 2020-12 does not allow.",
  explanation: "Some validators refuse the whole schema, and others skip the keyword.",
  wrong: field("note", { type: "string", required: true }),
  right: one({ required: ["note"], properties: { note: STRING } }),
  adopts: ["invalid-keyword", "unsupported-keyword"],
};

export const invalidPattern: Rule = {
  code: "invalid-pattern",
  severity: "error",
  summary: "A pattern does not compile.",
  explanation:
    "Patterns are ECMAScript regular expressions in Unicode mode, which has no `\\A` and no `\\_`.",
  wrong: one({ type: "string", pattern: "\\A[a-z]+" }),
  right: one({ type: "string", pattern: "^[a-z]+" }),
  adopts: ["invalid-pattern"],
};

const OPENAPI_KEYWORDS = ["discriminator", "externalDocs", "xml"];
/** Loading reports these as errors. */
const REFUSED = ["dependencies", "$recursiveRef"];
const REPLACEMENTS = new Map([
  ["nullable", 'Add "null" to "type".'],
  ["additionalItems", 'Use "prefixItems" and "items".'],
]);

export const unknownKeyword: Rule = {
  code: "unknown-keyword",
  severity: "warning",
  summary: "A keyword or an annotation is misspelt or unknown.",
  explanation:
    "Validators ignore what they do not know, so the rule that you meant is never applied. Start a keyword of your own with `x-`. At the root of a file, which may hold metadata, only near misses are reported.",
  wrong: field("id", { type: "string", ucp_requset: "omit" }),
  right: field("id", { type: "string", ucp_request: "omit" }),
  *check({ nodes }) {
    for (const { site, schema, embedded } of nodes) {
      const isRoot = site.pointer === "";
      const others = isRoot ? DOCUMENT_MEMBERS : embedded ? OPENAPI_KEYWORDS : [];
      for (const key of Object.keys(schema)) {
        if (
          KEYWORD_KINDS.has(key) ||
          key.startsWith("x-") ||
          ANNOTATIONS.includes(key) ||
          REFUSED.includes(key) ||
          others.includes(key)
        )
          continue;
        const meant = nearestName(key, [...KEYWORDS, ...others]);
        const advice = REPLACEMENTS.get(key) ?? (meant && `Did you mean "${meant}"?`);
        if (!advice && isRoot && !key.startsWith("ucp_")) continue;
        const isField = isObject(schema[key]) && !isNamespace(schema[key]);
        yield {
          at: childOf(site, key),
          message: `${quote(key)} is not a keyword, so it has no effect.`,
          remedy:
            advice ??
            (isField ? 'If it is a field, put it under "properties".' : 'Remove it, or start it with "x-".'),
        };
      }
    }
  },
};

const LEADERS = { then: "if", else: "if", minContains: "contains", maxContains: "contains" };

export const ineffectiveKeyword: Rule = {
  code: "ineffective-keyword",
  severity: "warning",
  summary: "A keyword can never apply.",
  explanation:
    "It is for another type than the schema allows, or it lacks the keyword that it depends on, as `then` without `if` does. An `enum` value of the wrong type is reported too.",
  wrong: one({ type: "array", maxLength: 3 }),
  right: one({ type: "array", maxItems: 3 }),
  *check({ readings }) {
    for (const { site, schema } of readings) {
      const types = typesOf(schema);
      for (const keyword of Object.keys(schema).filter((key) => !appliesTo(key, types))) {
        yield {
          at: childOf(site, keyword),
          message: `"${keyword}" judges only ${KEYWORD_TYPES.get(keyword)}s, and the type is ${types?.join(" or ")}.`,
          remedy: "Correct the type or the keyword.",
        };
      }
      for (const [keyword, leader] of Object.entries(LEADERS)) {
        if (schema[keyword] === undefined || schema[leader] !== undefined) continue;
        const message = `"${keyword}" has no effect without "${leader}" beside it.`;
        yield { at: childOf(site, keyword), message, remedy: `Add "${leader}", or remove it.` };
      }
      for (const [index, value] of schema.enum?.entries() ?? []) {
        if (!types || types.some((type) => hasType(value, type))) continue;
        const message = `${quote(value)} is listed, but the type is ${types.join(" or ")}.`;
        yield { at: childOf(site, "enum", index), message, remedy: "Correct the type or the value." };
      }
    }
  },
};
