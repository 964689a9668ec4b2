import {
  childOf,
  constrains,
  didYouMean,
  isObject,
  jsonEqual,
  type Schema,
  type SchemaObject,
} from "@ucp/core";
import type { Analysis } from "../lint/analysis.js";
import { shutsOut } from "../lint/logic/closure.js";
import { coverersAmong } from "../lint/logic/coverers.js";
import { setsLimit, whyEmpty } from "../lint/logic/emptiness.js";
import { endlessSchemas } from "../lint/logic/endless.js";
import { implies } from "../lint/logic/implication.js";
import { ownKeywords } from "../lint/logic/merges.js";
import { peersOf } from "../lint/peers.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import { isUnder, type SchemaNode } from "../lint/tree.js";
import type { Reading } from "../lint/views.js";
import { one, STRING } from "./example-builders.js";

const OMITTED_ID = { properties: { id: { ucp_request: { create: "omit" } } }, additionalProperties: false };

export const unsatisfiable: Rule = {
  code: "unsatisfiable",
  severity: "error",
  summary: "No payload satisfies a schema, in one view or in all.",
  explanation:
    'The rule reports what it can prove: crossed bounds, listed values that the other keywords refuse, a field that is required and not allowed, recursion that can never stop, and branches of which none fits. `false` and `{"not": {}}` are taken as meant.',
  wrong: one({ ...OMITTED_ID, minProperties: 1 }),
  right: one(OMITTED_ID),
  *check(analysis) {
    const endless = endlessSchemas(analysis.readings);
    for (const { site, schema, lookup, view } of analysis.readings) {
      if (schema.not === true || jsonEqual(schema.not, {})) continue;
      const reason = endless.has(schema)
        ? "it requires another of itself inside, without end"
        : setsLimit(schema) && whyEmpty(ownKeywords(schema), lookup);
      if (reason && analysis.isWhole(schema, lookup)) {
        yield {
          at: site,
          message: `No value satisfies this schema: ${reason}.`,
          remedy: "Loosen one of its keywords.",
          view,
        };
      }
      for (const [name, field] of schema.propertyNames === undefined
        ? []
        : Object.entries(schema.properties ?? {})) {
        if (field === false || !shutsOut({ propertyNames: schema.propertyNames ?? true }, name, lookup))
          continue;
        const message = `No payload can hold ${quote(name)}, because "propertyNames" refuses that name.`;
        yield { at: childOf(site, "properties", name), message, remedy: "Rename the field.", view };
      }
    }
  },
};

export const deadBranch: Rule = {
  code: "dead-branch",
  severity: "error",
  summary: "A `oneOf` branch can never be the only match.",
  explanation:
    "`oneOf` needs exactly one match. If another branch accepts all that this one does, every payload written for it is invalid. A branch that the keywords beside `oneOf` rule out is reported too.",
  wrong: one({ oneOf: [{ required: ["id"] }, { required: ["id", "name"] }] }),
  right: one({ anyOf: [{ required: ["id"] }, { required: ["id", "name"] }] }),
  check: (analysis) => branchFaults(analysis, false),
};

const POST = { required: ["street"], properties: { street: STRING } };

export const overlappingBranches: Rule = {
  code: "overlapping-branches",
  severity: "warning",
  summary: "A `oneOf` branch also matches another whenever it holds only its own fields.",
  explanation:
    "Objects are open, so a branch that requires nothing matches every other branch's payloads. This often happens only in requests, which omit the fields that tell the branches apart.",
  wrong: one({ oneOf: [POST, { properties: { email: STRING } }] }),
  right: one({ oneOf: [POST, { required: ["email"], properties: { email: STRING } }] }),
  check: (analysis) => branchFaults(analysis, true),
};

export const undeclaredRequired: Rule = {
  code: "undeclared-required",
  severity: "error",
  summary: "A required field is declared nowhere.",
  explanation:
    "It is usually a misspelling or a field that was renamed. A declaration counts in any base, branch or schema that uses this one. Dictionaries, objects that declare no field at all, and tests under `if` or `not` are left alone.",
  wrong: one({ required: ["mesage"], properties: { message: STRING } }),
  right: one({ required: ["message"], properties: { message: STRING } }),
  *check(analysis) {
    for (const node of analysis.nodes) {
      const { required, properties = {} } = node.schema;
      if (!Array.isArray(required) || !isObject(properties)) continue;
      const missing = required.filter((name) => typeof name === "string" && !Object.hasOwn(properties, name));
      const declared =
        missing.length === 0 || isUnder(node, "if", "not") ? undefined : fieldsAround(node, analysis);
      for (const name of missing.filter((one) => declared?.size && !declared.has(one))) {
        yield {
          at: childOf(node.site, "required", required.indexOf(name)),
          message: `${quote(name)} is required but declared nowhere.`,
          remedy: `${didYouMean(name, declared ?? [])}Declare it under "properties", or remove it.`,
        };
      }
    }
  },
};

/** Nothing if the fields cannot all be known. */
function fieldsAround(node: SchemaNode, { extensions, tree }: Analysis): Set<string> | undefined {
  const peers = [...peersOf(node)];
  const isOpenEnded = ({ schema, target }: SchemaNode): boolean =>
    (schema.$ref !== undefined && !target) ||
    isObject(schema.additionalProperties) ||
    "patternProperties" in schema;
  // Composition joins an extension to its parent by name, even where no reference does.
  const isDetached = extensions.some(({ point, parent }) => {
    if (point.document !== node.site.document || !`${node.site.pointer}/`.startsWith(`${point.pointer}/`))
      return false;
    const start = tree.nodeAt(point);
    return !parent || !start || ![...peersOf(start)].some(({ site }) => site.document === parent.document);
  });
  if (isDetached || peers.some(isOpenEnded)) return undefined;
  return new Set(
    peers.flatMap(({ schema }) => (isObject(schema.properties) ? Object.keys(schema.properties) : [])),
  );
}

/** Up to here, trying every pair costs less than an index. */
const FEW_BRANCHES = 8;

function* branchFaults(analysis: Analysis, declaredOnly: boolean): Iterable<Problem> {
  for (const reading of analysis.readings) {
    const { site, schema, lookup, view } = reading;
    if (!schema.oneOf) continue;
    const whyDead = deadBranchesOf(reading);
    for (const index of schema.oneOf.keys()) {
      const reason = whyDead(index, declaredOnly);
      if (!reason || (declaredOnly && whyDead(index, false)) || !analysis.isWhole(schema, lookup)) continue;
      yield {
        at: childOf(site, "oneOf", index),
        message: `Branch ${index + 1} can never be the only match${declaredOnly ? " with just its own fields" : ""}: ${reason}.`,
        remedy: 'Tell the branches apart by a required field with a "const", or use "anyOf".',
        view,
      };
    }
  }
}

function deadBranchesOf({
  schema,
  lookup,
}: Reading): (index: number, declaredOnly: boolean) => string | undefined {
  const { oneOf = [], unevaluatedProperties, unevaluatedItems, ...common }: SchemaObject = schema;
  const hasContext = Object.keys(common).some(constrains);
  const candidatesAt =
    oneOf.length > FEW_BRANCHES ? coverersAmong(oneOf, common, lookup) : () => [...oneOf.keys()];
  return (index, declaredOnly) => {
    const branch = oneOf[index] ?? false;
    const inPlace: Schema = hasContext ? { allOf: [common, branch] } : branch;
    const clash = hasContext && !declaredOnly && whyEmpty(inPlace, lookup, true);
    const rival = candidatesAt(index).find(
      (at) => at !== index && implies(inPlace, oneOf[at] ?? false, { lookup, declaredOnly }),
    );
    // A branch that is empty by itself has a finding of its own, or is meant to be.
    if ((!clash && rival === undefined) || whyEmpty(branch, lookup, true) || whyEmpty(common, lookup))
      return undefined;
    return clash
      ? `with the keywords beside "oneOf", ${clash}`
      : `branch ${(rival ?? 0) + 1} accepts all that it does`;
  };
}
