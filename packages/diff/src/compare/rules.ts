import type { JsonType, Schema } from "@ucp/core";
import { describeMatch } from "./conditions.js";
import type { Comparison, Delta, Pair } from "./delta.js";
import { claim } from "./probe.js";
import { pairOff, type Rule } from "./shape.js";

const APPLIES_TO: Record<string, JsonType> = {
  pattern: "string",
  format: "string",
  multipleOf: "integer",
  propertyNames: "object",
  unevaluatedProperties: "object",
  contains: "array",
  unevaluatedItems: "array",
};

/** Compares the keywords that have no order of strength, by looking for values that tell them apart. */
export function compareRules(pair: Pair, types: readonly JsonType[], comparison: Comparison): void {
  const { lookup } = comparison;
  const applies = ({ keyword }: Rule): boolean =>
    types.some((type) => (APPLIES_TO[keyword] ?? type) === type);
  const [allBefore, allAfter] = [pair.before.rules.filter(applies), pair.after.rules.filter(applies)];
  const before = allBefore.filter((old) => !allAfter.some((fresh) => sameRule(old, fresh, comparison)));
  const after = allAfter.filter((fresh) => !allBefore.some((old) => sameRule(old, fresh, comparison)));
  const name = (rule: Rule): string => describe(rule, comparison);
  // What counts as unevaluated depends on the whole schema, so such a rule cannot be broken alone.
  const breaking = ({ keyword, schema }: Rule): Schema =>
    keyword.startsWith("unevaluated") || { not: schema };
  for (const [old, fresh] of pairOff(before, after, (left, right) => sameSubject(left, right, comparison))) {
    const { minContains: oldLeast = 1, maxContains: oldMost = Infinity } = old.schema;
    const { minContains: least = 1, maxContains: most = Infinity } = fresh.schema;
    const isCount = old.keyword === "contains";
    const step = (fresh.schema.multipleOf ?? Number.NaN) / (old.schema.multipleOf ?? Number.NaN);
    const mayLose = isCount ? least > oldLeast || most < oldMost : !Number.isInteger(1 / step);
    const mayGain = isCount ? least < oldLeast || most > oldMost : !Number.isInteger(step);
    const message =
      name(old) === name(fresh) ? `The ${name(old)} changed.` : `The ${name(old)} is now the ${name(fresh)}.`;
    const [lost, gained] = [mayLose ? breaking(fresh) : undefined, mayGain ? breaking(old) : undefined];
    const known = pair.deltas.length;
    claim(pair, { message, site: fresh.site, lost, gained }, lookup);
    if (old.keyword !== "propertyNames") continue;
    const edits = comparison.differences(
      asName(old.schema.propertyNames),
      asName(fresh.schema.propertyNames),
    );
    pair.deltas.push(...pair.deltas.splice(known).map((delta) => tracedTo(edits, delta)));
  }
  for (const rule of before) {
    claim(
      pair,
      { message: `The ${name(rule)} is removed.`, site: rule.site, gained: breaking(rule) },
      lookup,
    );
  }
  for (const rule of after) {
    claim(pair, { message: `The ${name(rule)} is new.`, site: rule.site, lost: breaking(rule) }, lookup);
  }
}

function asName(schema: Schema = true): Schema {
  return { allOf: [schema], type: "string" };
}

/** Many maps take their names from one shared type, and an edit to it is told once, where it was made. */
function tracedTo(edits: readonly Delta[], delta: Delta): Delta {
  const alike = edits.filter(({ lost, gained }) => !lost === !delta.lost && !gained === !delta.gained);
  const [edit] = alike;
  if (!edit?.site || alike.length > 1) return delta;
  const message = `${edit.message} This applies to the names of members.`;
  return { ...delta, site: edit.site, cause: edit.message, message };
}

function sameSubject(before: Rule, after: Rule, comparison: Comparison): boolean {
  if (before.keyword !== after.keyword) return false;
  return (
    before.keyword !== "contains" ||
    comparison.equivalent(before.schema.contains ?? true, after.schema.contains ?? true)
  );
}

function sameRule(before: Rule, after: Rule, comparison: Comparison): boolean {
  const { keyword } = before;
  if (keyword !== after.keyword) return false;
  const [old, fresh] = [before.schema, after.schema];
  if (typeof old[keyword] === "string" || keyword === "multipleOf") return old[keyword] === fresh[keyword];
  if ((old.minContains ?? 1) !== (fresh.minContains ?? 1) || old.maxContains !== fresh.maxContains)
    return false;
  const asText = (schema: unknown): Schema =>
    keyword === "propertyNames" ? asName(schema as Schema) : (schema as Schema);
  return comparison.equivalent(asText(old[keyword]), asText(fresh[keyword]));
}

function describe({ keyword, schema }: Rule, { lookup }: Comparison): string {
  const { contains, minContains = 1, maxContains } = schema;
  if (contains !== undefined) {
    const range =
      maxContains === minContains ? "exactly" : maxContains === undefined ? "at least" : `${minContains} to`;
    return `rule of ${range} ${maxContains ?? minContains} of the items where ${describeMatch(contains, lookup)}`;
  }
  const value = schema[keyword];
  return typeof value === "string" || typeof value === "number"
    ? `${keyword} ${JSON.stringify(value)}`
    : `"${keyword}" rule`;
}
