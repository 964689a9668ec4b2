import { nearestName } from "@ucp/protocol/json/nearest-name";
import { isRecord } from "@ucp/protocol/json/value";
import type { Schema } from "../../json-schema/schema.js";
import { type Members, memberOf, namesOf } from "../values.js";
import type { Planner, Rule, RuleMaker, Trace } from "./trace.js";
import { issueOf, quote } from "./wording.js";

function onObjects(rule: (object: Members, trace: Trace) => void): Rule {
  return (value, trace) => {
    if (isRecord(value)) rule(value, trace);
  };
}

function requireAll(object: Members, trace: Trace, names: string[], code: string, reason: string): void {
  for (const name of names) {
    if (memberOf(object, name) === undefined)
      trace.failAt(name, code, `Missing required field ${quote(name)}${reason}.`, object);
  }
}

/** Applies `additionalProperties` or `unevaluatedProperties` to one member. */
export function otherMemberRule(
  code: string,
  schema: Schema,
  declared: Iterable<string>,
  planner: Planner,
): (object: Members, name: string, trace: Trace) => void {
  const rule = planner.ruleOf(schema);
  return (object, name, trace) => {
    if (schema !== false) trace.enter(name, object[name], rule);
    else if (!trace.isFull) {
      const absent = [...declared].filter((one) => memberOf(object, one) === undefined);
      const nearest = nearestName(name, absent);
      trace.failAt(
        name,
        code,
        `Unknown field ${quote(name)}.${nearest ? ` Did you mean ${quote(nearest)}?` : ""}`,
      );
    }
  };
}

export const required: RuleMaker = ({ required: names }) =>
  names && onObjects((object, trace) => requireAll(object, trace, names, "required", ""));

export const dependentRequired: RuleMaker = ({ dependentRequired: needs }) =>
  needs &&
  onObjects((object, trace) => {
    for (const [name, names] of Object.entries(needs)) {
      if (memberOf(object, name) === undefined) continue;
      requireAll(object, trace, names, "dependentRequired", `, which goes with ${quote(name)}`);
    }
  });

export const dependentSchemas: RuleMaker = ({ dependentSchemas: schemas }, planner) =>
  schemas &&
  onObjects((object, trace) => {
    for (const [name, schema] of Object.entries(schemas)) {
      if (memberOf(object, name) !== undefined) planner.ruleOf(schema)(object, trace);
    }
  });

export const propertyNames: RuleMaker = ({ propertyNames: schema }, planner) => {
  if (schema === undefined) return undefined;
  const rule = planner.ruleOf(schema);
  return onObjects((object, trace) => {
    for (const name of namesOf(object)) {
      const [fault] = trace.isFull ? [] : trace.attempt(rule, name, 2);
      if (!fault) continue;
      const { message } = issueOf({ ...fault, found: fault.found ?? quote(name) });
      trace.failAt(name, "propertyNames", `This field's name is not allowed. ${message}`);
    }
  });
};

export const members: RuleMaker = (schema, planner) => {
  const { properties = {}, patternProperties = {}, additionalProperties = true } = schema;
  const declared = new Map(Object.entries(properties).map(([name, field]) => [name, planner.ruleOf(field)]));
  const patterns = Object.entries(patternProperties).map(
    ([pattern, field]) => [planner.regExp(pattern), planner.ruleOf(field)] as const,
  );
  const other =
    additionalProperties !== true &&
    otherMemberRule("additionalProperties", additionalProperties, Object.keys(properties), planner);
  if (declared.size + patterns.length === 0 && !other) return undefined;
  return onObjects((object, trace) => {
    for (const name in object) {
      const value = object[name];
      if (value === undefined) continue;
      let rule = declared.get(name);
      if (rule) trace.enter(name, value, rule);
      for (const [pattern, patternRule] of patterns) {
        if (!pattern.test(name)) continue;
        rule = patternRule;
        trace.enter(name, value, rule);
      }
      if (!rule && other) other(object, name, trace);
    }
  });
};
