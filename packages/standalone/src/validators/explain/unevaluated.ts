import { isRecord } from "@ucp/protocol/json/value";
import type { Schema, SchemaObject } from "../../json-schema/schema.js";
import { memberOf, namesOf } from "../values.js";
import { otherMemberRule } from "./objects.js";
import type { Planner, RuleMaker, Trace } from "./trace.js";

/**
 * A schema and those that apply to the same value through it. Where the schema fails anyway, more are
 * counted than the standard says, so that one mistake does not also make sound members look unknown.
 */
function appliedSchemas(schema: Schema, value: unknown, planner: Planner, trace: Trace): SchemaObject[] {
  if (typeof schema === "boolean") return [];
  const holds = (branch: Schema): boolean => trace.accepts(planner.ruleOf(branch), value);
  const applied = [...(schema.allOf ?? [])];
  if (schema.$ref !== undefined) applied.push(planner.lookup(schema.$ref));
  for (const branches of [schema.anyOf ?? [], schema.oneOf ?? []]) {
    const matching = branches.filter(holds);
    applied.push(...(matching.length > 0 ? matching : branches));
  }
  if (schema.if !== undefined) {
    applied.push(...(holds(schema.if) ? [schema.if, schema.then ?? true] : [schema.else ?? true]));
  }
  for (const [name, dependent] of Object.entries(schema.dependentSchemas ?? {})) {
    if (isRecord(value) && memberOf(value, name) !== undefined) applied.push(dependent);
  }
  return [schema, ...applied.flatMap((part) => appliedSchemas(part, value, planner, trace))];
}

export const unevaluatedProperties: RuleMaker = ({ unevaluatedProperties: rest, ...schema }, planner) => {
  if (rest === undefined) return undefined;
  return (value, trace) => {
    if (!isRecord(value)) return;
    const parts = appliedSchemas(schema, value, planner, trace);
    if (parts.some((part) => (part.additionalProperties ?? part.unevaluatedProperties) !== undefined)) return;
    const declared = new Set(parts.flatMap((part) => Object.keys(part.properties ?? {})));
    const sources = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
    const patterns = sources.map(planner.regExp);
    const rule = otherMemberRule("unevaluatedProperties", rest, declared, planner);
    for (const name of namesOf(value)) {
      if (!declared.has(name) && !patterns.some((pattern) => pattern.test(name))) rule(value, name, trace);
    }
  };
};

export const unevaluatedItems: RuleMaker = ({ unevaluatedItems: rest, ...schema }, planner) => {
  if (rest === undefined) return undefined;
  const rule = planner.ruleOf(rest);
  return (value, trace) => {
    if (!Array.isArray(value)) return;
    const parts = appliedSchemas(schema, value, planner, trace);
    if (parts.some((part) => (part.items ?? part.unevaluatedItems) !== undefined)) return;
    const entries = parts.flatMap(({ contains }) => (contains === undefined ? [] : planner.ruleOf(contains)));
    const start = Math.max(...parts.map((part) => part.prefixItems?.length ?? 0));
    for (let index = start; index < value.length; index++) {
      if (!entries.some((entry) => trace.acceptsItem(entry, value, index)))
        trace.enter(index, value[index], rule);
    }
  };
};
