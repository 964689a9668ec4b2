import type { Schema, SchemaObject } from "../../json-schema/schema.js";
import { contains, items, uniqueItems } from "./arrays.js";
import { notingErratum } from "./errata.js";
import { dependentRequired, dependentSchemas, members, propertyNames, required } from "./objects.js";
import { scalarRules } from "./scalars.js";
import type { Planner, Rule, RuleMaker, Scope } from "./trace.js";
import { unevaluatedItems, unevaluatedProperties } from "./unevaluated.js";
import { anyOf, conditional, not, oneOf } from "./unions.js";

const allowAll: Rule = () => {};
const allowNone: Rule = (value, trace) =>
  trace.fail("false", value, [], { message: "No value is allowed here." });

const reference: RuleMaker = ({ $ref }, planner) => {
  if ($ref === undefined) return undefined;
  const predicate = planner.predicateOf?.($ref);
  // Planned when a value first needs it, which also ends recursion.
  let rule: Rule | undefined;
  return (value, trace) => {
    if (predicate?.(value, trace.path.length)) return;
    rule ??= planner.ruleOf(planner.lookup($ref));
    // A walk that stops at the first fault only wants the verdict.
    if (predicate && trace.limit === 1) allowNone(value, trace);
    else trace.applyOnce(rule, value);
  };
};

const allOf: RuleMaker = (schema, planner) => schema.allOf && inTurn(schema.allOf.map(planner.ruleOf));

function inTurn(rules: readonly Rule[]): Rule {
  if (rules.length < 2) return rules[0] ?? allowAll;
  return (value, trace) => {
    for (const rule of rules) if (!trace.isFull) rule(value, trace);
  };
}

/** Turns schemas into rules, each once. */
export function plannerFor(scope: Scope): Planner {
  const makers = [
    ...scalarRules(),
    ...[reference, required, dependentRequired, propertyNames, members, items, uniqueItems, contains],
    ...[allOf, anyOf, oneOf, not, conditional, dependentSchemas, unevaluatedProperties, unevaluatedItems],
  ];
  const rules = new WeakMap<SchemaObject, Rule>();
  const planner: Planner = {
    regExp: (source) => new RegExp(source, "u"),
    ...scope,
    ruleOf(schema: Schema): Rule {
      if (typeof schema === "boolean") return schema ? allowAll : allowNone;
      const rule =
        rules.get(schema) ??
        notingErratum(schema, inTurn(makers.flatMap((make) => make(schema, planner) ?? [])), planner);
      rules.set(schema, rule);
      return rule;
    },
  };
  return planner;
}
