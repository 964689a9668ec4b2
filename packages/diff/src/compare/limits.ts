import type { JsonType, Lookup, SchemaObject } from "@ucp/core";
import type { Pair } from "./delta.js";
import { claim } from "./probe.js";
import { flatOf, type Shape, siteOfKeyword } from "./shape.js";

/** One end of a range. Of two limits on the same end, the one with the greater `strength` allows less. */
interface Limit {
  readonly keyword: string;
  readonly value: number | boolean;
  readonly strength: number;
  readonly isOpen?: boolean;
}

const ENDS: readonly (readonly [type: JsonType, sign: 1 | -1, ...keywords: string[]])[] = [
  ["integer", 1, "minimum", "exclusiveMinimum"],
  ["integer", -1, "maximum", "exclusiveMaximum"],
  ["string", 1, "minLength"],
  ["string", -1, "maxLength"],
  ["array", 1, "minItems"],
  ["array", -1, "maxItems"],
  ["array", 1, "uniqueItems"],
  ["object", 1, "minProperties"],
  ["object", -1, "maxProperties"],
];

/** Compares the bounds on numbers and sizes, for the types that both sides allow. */
export function compareLimits(pair: Pair, types: readonly JsonType[], lookup: Lookup): void {
  for (const [type, sign, ...keywords] of ENDS) {
    if (!types.includes(type)) continue;
    const limitOf = (shape: Shape): Limit | undefined =>
      limitsIn(flatOf(shape, lookup) || {}, keywords, sign, !types.includes("number"))
        .sort(byStrength)
        .at(-1);
    const [before, after] = [limitOf(pair.before), limitOf(pair.after)];
    const order = before && after ? byStrength(after, before) : Number(!!after) - Number(!!before);
    const [tighter, shown] = order > 0 ? [after, after] : [before, after ?? before];
    if (order === 0 || !tighter || !shown) continue;
    const site = siteOfKeyword(after ? pair.after : pair.before, shown.keyword, shown.value);
    const beyond = { not: { [tighter.keyword]: tighter.value } };
    claim(pair, { message: describe(before, after), site, [order > 0 ? "lost" : "gained"]: beyond }, lookup);
  }
}

function limitsIn(flat: SchemaObject, keywords: readonly string[], sign: number, isWhole: boolean): Limit[] {
  return keywords.flatMap((keyword): Limit[] => {
    const value = flat[keyword] as number | boolean | undefined;
    if (value === undefined) return [];
    const strength = sign * Number(value);
    const isOpen = keyword.startsWith("exclusive");
    // A size of at least zero is no limit.
    if (keywords.length === 1) return sign > 0 && strength === 0 ? [] : [{ keyword, value, strength }];
    if (!isWhole) return [{ keyword, value, strength, isOpen }];
    return [{ keyword, value, strength: isOpen ? Math.floor(strength) + 1 : Math.ceil(strength) }];
  });
}

function byStrength(left: Limit, right: Limit): number {
  return left.strength - right.strength || Number(!!left.isOpen) - Number(!!right.isOpen);
}

function describe(before: Limit | undefined, after: Limit | undefined): string {
  const [old, fresh] = [before, after].map((limit) => limit && `${limit.keyword} ${limit.value}`);
  if (!before) return `The limit ${fresh} is new.`;
  if (!after) return `The limit ${old} is removed.`;
  return `The limit changed from ${old} to ${before.keyword === after.keyword ? after.value : fresh}.`;
}
