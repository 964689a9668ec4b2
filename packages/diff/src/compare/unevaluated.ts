import type { Lookup, Schema } from "@ucp/core";
import { sampleOf, withMember } from "@ucp/core/sample";
import type { Pair } from "./delta.js";
import { namesIn } from "./members.js";
import { claim } from "./probe.js";
import { plainParts, type Rule } from "./shape.js";

/**
 * What `unevaluatedProperties` or `unevaluatedItems` covers depends on where it stands, so the same rule may
 * shut out other members than it did. This tries each kind of member against both sides.
 */
export function compareUnevaluated(pair: Pair, lookup: Lookup): void {
  for (const rule of pair.after.rules) {
    const { keyword, site } = rule;
    if (!keyword.startsWith("unevaluated") || !pair.before.rules.some((old) => old.keyword === keyword))
      continue;
    for (const [what, goal] of probesFor(pair, rule, lookup)) {
      const [was, is] = [pair.before, pair.after].map(
        ({ schema }) => sampleOf({ allOf: [schema, goal] }, lookup) !== undefined,
      );
      const message = `"${keyword}" ${is ? "no longer" : "now"} shuts out ${what}.`;
      if (was !== is) claim(pair, { message, site, [is ? "gained" : "lost"]: goal }, lookup);
    }
  }
}

function probesFor(
  { before, after }: Pair,
  { keyword }: Rule,
  lookup: Lookup,
): [what: string, goal: Schema][] {
  const parts = [...plainParts(before), ...plainParts(after)];
  if (keyword === "unevaluatedItems") {
    const longest = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
    return Array.from({ length: longest + 1 }, (_, index) => [
      `item ${index}`,
      { type: "array", minItems: index + 1 },
    ]);
  }
  const [oldNames, newNames] = [namesIn(before), namesIn(after)];
  const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
  const undeclared = [{}, ...patterns.map((pattern) => ({ pattern }))].flatMap((kind) => {
    const name = sampleOf({ type: "string", ...kind, not: { enum: [...oldNames, ...newNames] } }, lookup);
    return typeof name === "string" ? [name] : [];
  });
  const names = new Set([...oldNames.filter((name) => newNames.includes(name)), ...undeclared]);
  return [...names].map((name) => [`the member "${name}"`, withMember(name, true)]);
}
