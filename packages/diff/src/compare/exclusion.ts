import { keyOf, type Lookup, type Schema, type Site } from "@ucp/core";
import { altersMeaning } from "../codes.js";
import { type Delta, deltasUnder, type Pair } from "./delta.js";
import { claim, tellsApart } from "./probe.js";
import type { Rule } from "./shape.js";
import { areDisjoint, rivalsOf, type Variant, type VariantMatch } from "./variants.js";

type Split = readonly [union: Rule | undefined, variants: readonly Variant[]];

/** A `oneOf` refuses what matches two branches, so an edit that loosens one branch may tighten the whole. */
export function compareExclusion(
  pair: Pair,
  [old, before]: Split,
  [fresh, after]: Split,
  { unchanged, edited }: Pick<VariantMatch, "unchanged" | "edited">,
  lookup: Lookup,
): void {
  const site = (fresh ?? old)?.site;
  const isSameKind = old?.keyword === fresh?.keyword;
  // A new optional field fails a branch only for a payload that misuses its name, which nobody relied on.
  const onlyAddsFields =
    isSameKind &&
    before.length === after.length &&
    deltasUnder(pair).every(({ code }) => code === "field-added" || !altersMeaning(code));
  // Two branches overlap anew only if one of them accepts something that its counterpart does not.
  const settled = new Set(isSameKind ? unchanged.flat() : []);
  const counterparts = new Map(
    isSameKind ? [...edited, ...edited.map(([one, other]) => [other, one] as const)] : [],
  );
  const isWider = (variant: Variant): boolean => {
    const other = counterparts.get(variant);
    return other
      ? tellsApart(variant.branch, other.branch, { allOf: [...variant.shape.plain] }, lookup)
      : !settled.has(variant);
  };
  let overlaps = false;
  const firstOverlap = (split: Split, accepting: Schema, refusing: Schema): Schema | undefined => {
    for (const both of overlapsOf(split, isWider, lookup)) {
      overlaps = true;
      if (tellsApart(accepting, refusing, both, lookup)) return both;
    }
    return undefined;
  };
  const losing = firstOverlap([fresh, after], pair.before.schema, pair.after.schema);
  const gaining = onlyAddsFields
    ? undefined
    : firstOverlap([old, before], pair.after.schema, pair.before.schema);
  const edit = losing || gaining ? loneEditUnder(pair) : undefined;
  const told = (effect: string): Pick<Delta, "site" | "message" | "cause"> =>
    edit ? { ...edit, message: `${edit.cause} ${effect}` } : { site, message: effect };
  if (losing) {
    const effect = 'A value that was valid now matches two branches of "oneOf".';
    pair.deltas.push({ code: "constraint-tightened", ...told(effect), lost: losing });
  }
  if (gaining) {
    const effect = 'A value that matched two branches of "oneOf" is now valid.';
    pair.deltas.push({ code: "constraint-loosened", ...told(effect), gained: gaining });
  }
  if (old && fresh && !isSameKind && !losing && !gaining && overlaps) {
    claim(pair, { message: `"${old.keyword}" is now "${fresh.keyword}".`, site, lost: false }, lookup);
  }
}

/** The edit behind all the differences, if it is one. An overlap is then its side effect. */
function loneEditUnder(pair: Pair): { site: Site; cause: string } | undefined {
  const deltas = deltasUnder(pair).filter(({ code }) => altersMeaning(code));
  const edits = new Set(
    deltas.map(({ site, cause, message }) => `${site && keyOf(site)} ${cause ?? message}`),
  );
  const [first] = deltas;
  return edits.size === 1 && first?.site
    ? { site: first.site, cause: first.cause ?? first.message }
    : undefined;
}

/** Each pair of branches that may share a value, of which at least one is suspect. */
function* overlapsOf(
  [union, variants]: Split,
  isSuspect: (variant: Variant) => boolean,
  lookup: Lookup,
): Generator<Schema> {
  if (union?.keyword !== "oneOf") return;
  const rivalsAt = rivalsOf(variants, lookup);
  const done = new Set<Variant>();
  for (const [index, one] of variants.entries()) {
    if (!isSuspect(one)) continue;
    done.add(one);
    for (const other of rivalsAt(index)) {
      if (!done.has(other) && !areDisjoint(one.shape, other.shape, lookup))
        yield { allOf: [one.branch, other.branch] };
    }
  }
}
