import { amended } from "../../json-schema/amend.js";
import type { SchemaObject } from "../../json-schema/schema.js";
import type { Planner, Rule } from "./trace.js";

/** Makes the rule of a marked schema name its erratum in each refusal that the erratum would lift. */
export function notingErratum(schema: SchemaObject, rule: Rule, planner: Planner): Rule {
  const erratum = schema["x-ucp-erratum"]?.id;
  if (!erratum) return rule;
  const lenient = planner.ruleOf(amended(schema));
  return (value, trace) => {
    for (const fault of trace.attempt(rule, value, trace.limit)) {
      trace.add(trace.accepts(lenient, value) ? { ...fault, erratum } : fault);
    }
  };
}
