import { childOf, type Json, keyOf, RESPONSE, type Site } from "@ucp/core";
import { accepts } from "@ucp/core/sample";
import { type Analysis, refTo } from "../lint/analysis.js";
import { describeIssues } from "../lint/issues.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import type { SchemaNode } from "../lint/tree.js";
import { field, one, STRING } from "./example-builders.js";

export const invalidExample: Rule = {
  code: "E008",
  severity: "error",
  summary: "An example fails its own schema.",
  explanation:
    "Each of `examples`, and OpenAPI's `example`, is checked with references followed and formats asserted. It passes if the response or any request accepts it.",
  wrong: one({ properties: { note: { $ref: "#/$defs/text", examples: [5] } }, $defs: { text: STRING } }),
  right: one({
    properties: { note: { $ref: "#/$defs/text", examples: ["Enjoy"] } },
    $defs: { text: STRING },
  }),
  async *check(analysis) {
    for (const node of analysis.nodes) {
      const { examples, example } = node.schema;
      for (const [index, value] of Array.isArray(examples) ? examples.entries() : []) {
        yield* refusal(analysis, node, childOf(node.site, "examples", index), "example", value);
      }
      if (example === undefined || analysis.options.compatible) continue;
      yield* refusal(analysis, node, childOf(node.site, "example"), "example", example as Json);
    }
  },
};

export const invalidDefault: Rule = {
  code: "invalid-default",
  severity: "error",
  summary: "A default fails its own schema.",
  explanation: "A program that fills in the default makes a payload that is invalid.",
  wrong: field("quantity", { type: "integer", minimum: 1, default: 0 }),
  right: field("quantity", { type: "integer", minimum: 1, default: 1 }),
  async *check(analysis) {
    for (const node of analysis.nodes) {
      const value = node.schema.default;
      if (value !== undefined)
        yield* refusal(analysis, node, childOf(node.site, "default"), "default", value);
    }
  },
};

async function* refusal(
  analysis: Analysis,
  node: SchemaNode,
  at: Site,
  noun: string,
  value: Json,
): AsyncIterable<Problem> {
  const { views, options } = analysis;
  const schema = refTo(node.site);
  if (views.viewsOf(node).some((view) => accepts(schema, value, views.lookupIn(view)))) return;
  const lookup = views.lookupIn(RESPONSE);
  if (!analysis.isWhole(schema, lookup)) return;
  const reason = await describeIssues(lookup(keyOf(node.site)), lookup, value, !options.compatible);
  if (reason === undefined) return;
  yield {
    at,
    message: `The ${noun} ${typeof value === "object" && value ? "" : `${quote(value)} `}fails its schema. ${reason}`,
    remedy: `Correct the ${noun} or the schema.`,
  };
}
