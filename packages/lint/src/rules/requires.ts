import { childOf, didYouMean, isObject, rootOf, type Site, valueAt } from "@ucp/core";
import { Node } from "@ucp/protocol/json/node";
import { whyNotADate } from "@ucp/protocol/versions/releases";
import { rangeIssues, requirementsIn } from "@ucp/protocol/versions/requires";
import type { Analysis } from "../lint/analysis.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import { one } from "./example-builders.js";

const RANGE = { min: "2026-01-23", max: "2026-04-08" };
const RANGE_REMEDY = 'Write it as {"min": "2026-04-08"}, with a "max" if there is one.';

export const invalidRequires: Rule = {
  code: "E006",
  severity: "error",
  summary: "`requires` is malformed.",
  explanation:
    "It holds a `protocol` constraint and a map of `capabilities` constraints. Each has a `min` date and may have a `max`.",
  wrong: one({ $defs: {}, requires: { protocol: { min: "1.0" } } }),
  right: one({ $defs: {}, requires: { protocol: { min: "2026-04-08" } } }),
  *check(analysis) {
    for (const site of requiresIn(analysis)) {
      for (const at of [site, childOf(site, "capabilities")].filter(isPresent)) {
        if (isObject(valueAt(at))) continue;
        yield {
          at,
          message: "This must be an object.",
          remedy: 'Write "requires": {"capabilities": {"NAME": {"min": "DATE"}}}.',
        };
      }
      for (const { path, message } of rangesIn(site).flatMap(rangeIssues))
        yield { at: childOf(site, ...path), message, remedy: RANGE_REMEDY };
    }
  },
};

export const requiresUnextended: Rule = {
  code: "E007",
  severity: "error",
  summary: "`requires.capabilities` names a capability that is not in `$defs`.",
  explanation: "An extension can constrain only the capabilities that it extends.",
  wrong: one({ $defs: {}, requires: { capabilities: { "com.example.order": RANGE } } }),
  right: one({
    $defs: { "com.example.order": {} },
    requires: { capabilities: { "com.example.order": RANGE } },
  }),
  *check(analysis) {
    for (const site of requiresIn(analysis)) {
      const defined = keysAt(childOf(rootOf(site.document), "$defs"));
      for (const name of keysAt(childOf(site, "capabilities")).filter((key) => !defined.includes(key))) {
        yield {
          at: childOf(site, "capabilities", name),
          message: `${quote(name)} is required, but "$defs" does not extend it.`,
          remedy: `${didYouMean(name, defined)}Add a definition of that name, or remove the constraint.`,
        };
      }
    }
  },
};

export const emptyRange: Rule = {
  code: "W004",
  severity: "warning",
  summary: "A version constraint has a `min` after its `max`.",
  explanation: "No version satisfies it, so the extension is never active.",
  wrong: one({ $defs: {}, requires: { protocol: { min: RANGE.max, max: RANGE.min } } }),
  right: one({ $defs: {}, requires: { protocol: RANGE } }),
  *check(analysis) {
    for (const at of requiresIn(analysis).flatMap(constraintsIn)) {
      const [min, max] = ["min", "max"].map((key) => valueAt(childOf(at, key)));
      if (whyNotADate(min) || whyNotADate(max) || String(min) <= String(max)) continue;
      yield { at, message: `"min" ${min} is after "max" ${max}.`, remedy: "Swap or correct them." };
    }
  },
};

export const unknownRequiresKey: Rule = {
  code: "W005",
  severity: "warning",
  summary: "`requires` or a version constraint has an unknown key.",
  explanation: "The key is ignored, so a misspelt `max` leaves the range open.",
  wrong: one({ $defs: {}, requires: { protocol: { min: RANGE.min, maxx: RANGE.max } } }),
  right: one({ $defs: {}, requires: { protocol: RANGE } }),
  *check(analysis) {
    for (const site of requiresIn(analysis)) {
      yield* unknownKeys(site, ["protocol", "capabilities"]);
      for (const constraint of constraintsIn(site)) yield* unknownKeys(constraint, ["min", "max"]);
    }
  },
};

function isPresent(site: Site): boolean {
  return valueAt(site) !== undefined;
}

function keysAt(site: Site): string[] {
  const value = valueAt(site);
  return isObject(value) ? Object.keys(value) : [];
}

function requiresIn({ documents }: Analysis): Site[] {
  const schemas = documents.filter(({ kind }) => kind === "schema");
  return schemas.map((document) => childOf(rootOf(document), "requires")).filter(isPresent);
}

function rangesIn(requires: Site): Node[] {
  return requirementsIn(new Node(valueAt(requires))).map(({ range }) => range);
}

function constraintsIn(requires: Site): Site[] {
  return rangesIn(requires).map(({ path }) => childOf(requires, ...path));
}

function unknownKeys(site: Site, known: readonly string[]): Problem[] {
  return keysAt(site)
    .filter((key) => !known.includes(key))
    .map((key) => ({
      at: childOf(site, key),
      message: `${quote(key)} has no meaning here.`,
      remedy: `${didYouMean(key, known)}The keys are ${known.join(" and ")}.`,
    }));
}
