import { childOf, isObject, keyOf, type Lookup, RESPONSE, type Site, type View, valueAt } from "@ucp/core";
import { withoutOneWayFields } from "@ucp/core/internal/views/one-way-fields";
import { accepts } from "@ucp/core/sample";
import { type Analysis, refTo } from "../lint/analysis.js";
import { describeIssues } from "../lint/issues.js";
import { withOmittedFields } from "../lint/omitted.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import type { SchemaNode } from "../lint/tree.js";
import { field, one, STRING } from "./example-builders.js";

export const invalidExample: Rule = {
  code: "E008",
  severity: "error",
  summary: "An example fails its own schema.",
  explanation:
    "Each of `examples`, and each example that OpenAPI puts in or beside a schema, is checked with references followed and formats asserted. It needs only the fields that one view requires, but every field that it has must be right. A request needs no `readOnly` field, and a response no `writeOnly` one.",
  wrong: one({ properties: { note: { $ref: "#/$defs/text", examples: [5] } }, $defs: { text: STRING } }),
  right: one({
    properties: { note: { $ref: "#/$defs/text", examples: ["Enjoy"] } },
    $defs: { text: STRING },
  }),
  async *check(analysis) {
    for (const node of analysis.nodes) {
      const { examples } = node.schema;
      const listed = Array.isArray(examples)
        ? examples.map((_, index) => childOf(node.site, "examples", index))
        : [];
      for (const at of analysis.options.compatible ? listed : [...listed, ...openApiExamples(node)]) {
        yield* refusal(analysis, node, at, "example");
      }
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
      if (node.schema.default !== undefined)
        yield* refusal(analysis, node, childOf(node.site, "default"), "default");
    }
  },
};

/** OpenAPI has `example` in a schema, and `example` and named `examples` beside one. */
function openApiExamples({ site, schema, parent, embedded }: SchemaNode): Site[] {
  const own = schema.example === undefined ? [] : [childOf(site, "example")];
  if (parent || !embedded || !site.pointer.endsWith("/schema")) return own;
  const holder = { ...site, pointer: site.pointer.slice(0, -"/schema".length) };
  const named = valueAt(childOf(holder, "examples"));
  const names = isObject(named) ? Object.keys(named) : [];
  return [
    ...own,
    childOf(holder, "example"),
    ...names.map((name) => childOf(holder, "examples", name, "value")),
  ];
}

/** OpenAPI says by an example's place whether it is a request or a response. */
function maySend({ direction }: View, { pointer }: Site): boolean {
  const [, part] = /^\/(?:paths\/[^/]+\/\w+|components)\/(requestBod|responses)/.exec(pointer) ?? [];
  return part === undefined || (part === "responses") === (direction === "response");
}

async function* refusal(
  analysis: Analysis,
  node: SchemaNode,
  at: Site,
  noun: string,
): AsyncIterable<Problem> {
  const { views, options } = analysis;
  const value = valueAt(at);
  if (value === undefined) return;
  const schema = refTo(node.site);
  const lookupIn = (view: View): Lookup => withOmittedFields(views.lookupIn(view));
  if (views.viewsOf(node).some((view) => accepts(schema, value, lookupIn(view)))) return;
  const asSent = (view: View): Lookup => withOmittedFields(withoutOneWayFields(views.lookupIn(view), view));
  if (views.all.some((view) => maySend(view, at) && accepts(schema, value, asSent(view)))) return;
  const lookup = lookupIn(RESPONSE);
  if (!analysis.isWhole(schema, lookup)) return;
  const reason = describeIssues(lookup(keyOf(node.site)), lookup, value, !options.compatible);
  if (reason === undefined) return;
  yield {
    at,
    message: `The ${noun} ${typeof value === "object" && value ? "" : `${quote(value)} `}fails its schema. ${reason}`,
    remedy: `Correct the ${noun} or the schema.`,
  };
}
