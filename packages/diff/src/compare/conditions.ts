import { flatten, type Lookup, type Schema } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { type Comparison, type Pair, quoted } from "./delta.js";
import { claim } from "./probe.js";
import { narrowed, pairOff, type Rule, type Shape } from "./shape.js";

const OUTCOMES = ["then", "else"] as const;

/** Compares each `if` with its counterpart, as the case of the value in which it holds and the one in which not. */
export function compareConditions(pair: Pair, comparison: Comparison): void {
  const { lookup } = comparison;
  const [before, after] = [[...pair.before.conditions], [...pair.after.conditions]];
  const agreeOn = (keywords: readonly ("if" | "then" | "else")[]) => (old: Rule, fresh: Rule) =>
    keywords.every((keyword) =>
      comparison.equivalent(old.schema[keyword] ?? true, fresh.schema[keyword] ?? true),
    );
  const isIdentical = (old: Rule, fresh: Rule): boolean => comparison.identical(old.schema, fresh.schema);
  pairOff(before, after, isIdentical);
  const partners = [
    ...pairOff(before, after, agreeOn(["if", ...OUTCOMES])),
    ...pairOff(before, after, agreeOn(["if"])),
  ];
  for (const [old, fresh] of partners) compareOutcomes(pair, old, fresh, comparison);
  for (const [old, fresh] of pairOff(before, after, agreeOn(OUTCOMES))) {
    const [from, to] = [old, fresh].map(({ schema }) => describeMatch(schema.if ?? true, lookup));
    const message =
      from === to
        ? "The condition of a rule changed."
        : `A rule that held when ${from} now holds when ${to}.`;
    claim(
      pair,
      { message, site: fresh.site, lost: { not: fresh.schema }, gained: { not: old.schema } },
      lookup,
    );
  }
  // A rule that one side merely states twice is no change.
  for (const old of before) {
    if (!pair.after.conditions.some((fresh) => isIdentical(old, fresh)))
      compareOutcomes(pair, old, undefined, comparison);
  }
  for (const fresh of after) {
    if (!pair.before.conditions.some((old) => isIdentical(old, fresh)))
      compareOutcomes(pair, undefined, fresh, comparison);
  }
}

function compareOutcomes(
  pair: Pair,
  old: Rule | undefined,
  fresh: Rule | undefined,
  comparison: Comparison,
): void {
  const { lookup } = comparison;
  const condition = (fresh ?? old)?.schema.if ?? true;
  for (const outcome of OUTCOMES) {
    const [before, after] = [old?.schema[outcome] ?? true, fresh?.schema[outcome] ?? true];
    if (comparison.identical(before, after)) continue;
    const inCase = (shape: Shape, schema: Schema): Shape =>
      narrowed({ ...shape, conditions: [], unions: [] }, schema, lookup);
    const guard = outcome === "then" ? condition : { not: condition };
    comparison.split(pair, inCase(pair.before, before), inCase(pair.after, after), {
      when: `${outcome === "then" ? "when" : "unless"} ${describeMatch(condition, lookup)}`,
      enclose: (inner) => ({ allOf: [guard, inner] }),
    });
  }
}

/** A few words for what an `if` or a `contains` looks for. */
export function describeMatch(schema: Schema, lookup: Lookup): string {
  const flat = flatten(schema, lookup) || {};
  const tests = Object.entries(flat.properties ?? {}).flatMap(([name, member]) => {
    const words = describeValue(member, lookup);
    return words ? [`"${name}" ${words}`] : [];
  });
  if (tests.length > 0) return tests.join(" and ");
  if (flat.required?.length)
    return `${quoted(flat.required)} ${flat.required.length > 1 ? "are" : "is"} present`;
  const own = describeValue(flat, lookup);
  return own ? `the value ${own}` : "its condition holds";
}

function describeValue(schema: Schema, lookup: Lookup, verb = "is"): string | undefined {
  const flat = flatten(schema, lookup) || {};
  const values = listedValues(flat);
  if (values) return `${verb} ${values.length > 1 ? "one of " : ""}${quoted(values)}`;
  return flat.not !== undefined && verb === "is" ? describeValue(flat.not, lookup, "is not") : undefined;
}
