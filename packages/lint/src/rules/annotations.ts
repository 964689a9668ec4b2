import { childOf, didYouMean, isObject, type JsonObject, readAnnotation, valueAtPointer } from "@ucp/core";
import type { Analysis } from "../lint/analysis.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import { fieldName } from "../lint/tree.js";
import { viewsNamedBy } from "../lint/views.js";
import { operationsIn } from "../lint/vocabulary.js";
import { field, one, STRING } from "./example-builders.js";

const DIRECTIONS = ["request", "response"] as const;

export const invalidVisibility: Rule = {
  code: "E004",
  severity: "error",
  summary: "An annotation has an invalid visibility or transition.",
  explanation:
    "A visibility is `omit`, `required` or `optional`. A transition has a `from` and a `to` that differ, and a `description`.",
  wrong: field("id", { ucp_request: { create: "omitted" } }),
  right: field("id", { ucp_request: { create: "omit" } }),
  check: (analysis) => annotationFaults(analysis, "value"),
};

export const invalidAnnotation: Rule = {
  code: "E005",
  severity: "error",
  summary: "An annotation has the wrong type.",
  explanation: "It is a visibility, a transition, or an object that gives one of those for each operation.",
  wrong: field("id", { ucp_request: false }),
  right: field("id", { ucp_request: "omit" }),
  check: (analysis) => annotationFaults(analysis, "type"),
};

export const unknownOperation: Rule = {
  code: "W003",
  severity: "warning",
  summary: "An annotation names an unknown operation.",
  explanation:
    "The operations are `create`, `read`, `update` and `complete`, those of the `{op}_request` and `{op}_response` definitions in reach, and those under `operations` in the config file.",
  wrong: field("id", { ucp_request: { craete: "omit" } }),
  right: field("id", { ucp_request: { create: "omit" } }),
  *check(analysis) {
    const { nodes } = analysis;
    const known = operationsIn(analysis);
    for (const { site, schema } of nodes) {
      for (const { direction, op } of viewsNamedBy(schema).filter((view) => !known.has(view.op))) {
        yield {
          at: childOf(site, `ucp_${direction}`, op),
          message: `${quote(op)} is not an operation.`,
          remedy: `${didYouMean(op, known)}The operations are ${[...known].join(", ")}.`,
        };
      }
    }
  },
};

export const ineffectiveAnnotation: Rule = {
  code: "ineffective-annotation",
  severity: "warning",
  summary: "An annotation stands where it has no effect.",
  explanation:
    "`ucp_request` and `ucp_response` decide whether a field is present, so they count only on a member of `properties`. On a definition, on `items` or on a branch they are dropped.",
  wrong: field("codes", { type: "array", items: { ...STRING, ucp_request: "omit" } }),
  right: one({ properties: { codes: { type: "array", items: STRING, ucp_request: "omit" } } }),
  *check({ nodes }) {
    for (const node of nodes.filter((one) => fieldName(one) === undefined)) {
      for (const keyword of DIRECTIONS.map((direction) => `ucp_${direction}`)) {
        if (node.schema[keyword] === undefined) continue;
        yield {
          at: childOf(node.site, keyword),
          message: `"${keyword}" has no effect here, because this schema is not a field.`,
          remedy: 'Move it to the member of "properties" that uses this schema.',
        };
      }
    }
  },
};

const TRANSITION_MEMBERS = ["from", "to", "description"];

function annotationFaults({ set, nodes }: Analysis, kind: "value" | "type"): Problem[] {
  for (const { site, schema } of nodes) {
    for (const direction of DIRECTIONS) readAnnotation(set, site, schema, direction);
  }
  return set.diagnostics.flatMap(({ code, place, message, remedy }) => {
    if (!place || !/^invalid-(visibility|transition|annotation)$/.test(code)) return [];
    const document = set.documents.find(({ file }) => file === place.file);
    const value = valueAtPointer(document?.value, place.pointer ?? "");
    const isMeantAsTransition = (object: JsonObject): boolean =>
      place.pointer?.endsWith("/transition") || TRANSITION_MEMBERS.some((member) => member in object);
    const hasRightType = code === "invalid-visibility" || (isObject(value) && isMeantAsTransition(value));
    return hasRightType === (kind === "value") ? [{ at: place, message, remedy }] : [];
  });
}
