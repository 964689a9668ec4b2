import type { Schema, SchemaObject } from "../../json-schema/schema.js";
import { firstRepeat } from "../values.js";
import type { Planner, RuleMaker } from "./trace.js";
import { quote } from "./wording.js";

export const items: RuleMaker = ({ prefixItems = [], items: rest = true }, planner) => {
  if (prefixItems.length === 0 && rest === true) return undefined;
  const leading = prefixItems.map(planner.ruleOf);
  const rule = planner.ruleOf(rest);
  return (value, trace) => {
    if (!Array.isArray(value)) return;
    for (let index = 0; index < value.length; index++)
      trace.enter(index, value[index], leading[index] ?? rule);
  };
};

export const uniqueItems: RuleMaker = (schema) => {
  if (!schema.uniqueItems) return undefined;
  return (value, trace) => {
    const index = Array.isArray(value) ? firstRepeat(value) : -1;
    if (index >= 0)
      trace.fail("uniqueItems", value, ["unique items"], { found: `a repeat at index ${index}` });
  };
};

function bodyOf(schema: Schema, planner: Planner): SchemaObject {
  if (typeof schema === "boolean") return {};
  return schema.$ref === undefined ? schema : { ...bodyOf(planner.lookup(schema.$ref), planner), ...schema };
}

/** Says which entries count: `of type "total"`. */
function describeEntry({ const: value, properties = {} }: SchemaObject, planner: Planner): string {
  if (value !== undefined) return `equal to ${quote(value)}`;
  const tags = Object.entries(properties).flatMap(([name, field]) => {
    const tag = bodyOf(field, planner).const;
    return tag === undefined ? [] : `${name} ${typeof tag === "string" ? tag : quote(tag)}`;
  });
  return tags.length > 0 ? `of ${tags.join(" and ")}` : "of the required kind";
}

export const contains: RuleMaker = (
  { contains: entry, minContains = 1, maxContains = Infinity },
  planner,
) => {
  if (entry === undefined) return undefined;
  const rule = planner.ruleOf(entry);
  const body = bodyOf(entry, planner);
  return (value, trace) => {
    if (!Array.isArray(value)) return;
    let matches = 0;
    for (let index = 0; index < value.length; index++) if (trace.acceptsItem(rule, value, index)) matches++;
    const isShort = matches < minContains;
    if (!isShort && matches <= maxContains) return;
    const bound = isShort ? minContains : maxContains;
    const amount = minContains === maxContains ? "exactly" : isShort ? "at least" : "at most";
    const expected = `${amount} ${bound === 1 ? "one entry" : `${bound} entries`} ${describeEntry(body, planner)}`;
    trace.fail(isShort ? "contains" : "maxContains", value, [expected], {
      found: `${matches || "none"}`,
      causes: Object.keys(body.properties ?? {}),
    });
  };
};
