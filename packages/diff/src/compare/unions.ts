import { keyOf, type Lookup, type Schema, type Site } from "@ucp/core";
import { altersMeaning } from "../codes.js";
import { type Comparison, type Delta, deltasUnder, type Pair } from "./delta.js";
import { claim, tellsApart } from "./probe.js";
import { branchesOf, pairOff, type Rule, type Shape, shapeOf } from "./shape.js";
import {
  areDisjoint,
  describeVariant,
  likeness,
  type Variant,
  variantsByType,
  variantsOf,
} from "./variants.js";

const VARIANT_CODES = ["variant-removed", "variant-added"] as const;

/**
 * Splits a pair over a union that differs, and compares the variants that correspond. Each variant carries the
 * rest of the schema, so a field may move between a union and its branches. False if no union differs.
 */
export function compareUnions(pair: Pair, comparison: Comparison): boolean {
  const { lookup } = comparison;
  const isUnchanged = (old: Rule, fresh: Rule): boolean => comparison.identical(old.schema, fresh.schema);
  const olds = pair.before.unions.filter(
    (old) => !pair.after.unions.some((fresh) => isUnchanged(old, fresh)),
  );
  const news = pair.after.unions.filter(
    (fresh) => !pair.before.unions.some((old) => isUnchanged(old, fresh)),
  );
  const shares = (old: Rule, fresh: Rule): boolean =>
    branchesOf(old).some((one) => branchesOf(fresh).some((other) => comparison.identical(one, other)));
  const [[old, fresh] = [olds[0], news[0]]] = pairOff([...olds], [...news], shares);
  if (!old && !fresh) return false;
  if (compareAsRule(pair, old, fresh, comparison)) return true;
  const variants = (shape: Shape, union: Rule | undefined): Variant[] =>
    union ? variantsOf(shape, union, lookup) : variantsByType(shape, lookup);
  const [before, after] = [variants(pair.before, old), variants(pair.after, fresh)];
  const [removed, added] = [[...before], [...after]];
  const partners = [
    ...pairOff(removed, added, (one, other) => comparison.identical(one.branch, other.branch)),
    ...pairByLikeness(removed, added, lookup),
  ];
  const [whole] = fresh || after.length > 1 ? [] : after;
  for (const variant of removed) {
    // Where the union is gone and a variant's values are all still valid, it was merged into what is left.
    if (whole && !tellsApart(pair.before.schema, pair.after.schema, variant.branch, lookup)) {
      partners.push([variant, whole]);
    } else claimVariant(pair, variant, "lost", fresh, comparison);
  }
  for (const variant of added) claimVariant(pair, variant, "gained", old, comparison);
  for (const [one, other] of partners) {
    comparison.split(pair, one.shape, other.shape, {
      enclose: (inner, side) => ({ allOf: [(side === "before" ? one : other).branch, inner] }),
    });
  }
  compareExclusion(pair, [old, before], [fresh, after], lookup);
  return true;
}

/** `opposite` is the union on the side that lacks the variant. */
function claimVariant(
  pair: Pair,
  variant: Variant,
  effect: "lost" | "gained",
  opposite: Rule | undefined,
  comparison: Comparison,
): void {
  const { branch, site = opposite?.site } = variant;
  // A branch that is merely repeated is no variant. What the repeat does to a `oneOf` is found apart.
  if (opposite && branchesOf(opposite).some((other) => comparison.identical(other, branch))) return;
  const message = `The variant ${describeVariant(variant, comparison.lookup)} is ${effect === "lost" ? "removed" : "new"}.`;
  claim(pair, { message, site, [effect]: branch, codes: VARIANT_CODES }, comparison.lookup);
}

function pairByLikeness(before: Variant[], after: Variant[], lookup: Lookup): [Variant, Variant][] {
  const ranked = before
    .flatMap((one) => after.map((other) => ({ one, other, score: likeness(one, other, lookup) })))
    .filter(({ score }) => score >= 0)
    .sort((left, right) => right.score - left.score);
  return ranked.flatMap(({ one, other }) =>
    pairOff(before, after, (left, right) => left === one && right === other),
  );
}

/** Handles a union such as "one of these fields is required", whose branches declare nothing. */
function compareAsRule(
  pair: Pair,
  old: Rule | undefined,
  fresh: Rule | undefined,
  comparison: Comparison,
): boolean {
  const union = old ?? fresh;
  if (!union || (old && fresh)) return false;
  const onlyRequires = (branch: Schema): boolean => {
    const { plain, unions } = shapeOf(branch, comparison.lookup);
    return (
      unions.length === 0 && plain.every((part) => typeof part === "object" && !part.type && !part.properties)
    );
  };
  if (!branchesOf(union).every(onlyRequires)) return false;
  const message = `The "${union.keyword}" rule is ${fresh ? "new" : "removed"}.`;
  claim(
    pair,
    { message, site: union.site, [fresh ? "lost" : "gained"]: { not: union.schema } },
    comparison.lookup,
  );
  const without = (shape: Shape): Shape => ({
    ...shape,
    unions: shape.unions.filter((other) => other !== union),
  });
  comparison.split(pair, without(pair.before), without(pair.after), { enclose: (inner) => inner });
  return true;
}

type Split = readonly [union: Rule | undefined, variants: readonly Variant[]];

/** A `oneOf` refuses what matches two branches, so an edit that loosens one branch may tighten the whole. */
function compareExclusion(pair: Pair, [old, before]: Split, [fresh, after]: Split, lookup: Lookup): void {
  const site = (fresh ?? old)?.site;
  // A new optional field fails a branch only for a payload that misuses its name, which nobody relied on.
  const onlyAddsFields =
    old?.keyword === fresh?.keyword &&
    before.length === after.length &&
    deltasUnder(pair).every(({ code }) => code === "field-added" || !altersMeaning(code));
  const [lost, gained] = [
    overlapsOf([fresh, after], lookup),
    onlyAddsFields ? [] : overlapsOf([old, before], lookup),
  ];
  const losing = lost.find((both) => tellsApart(pair.before.schema, pair.after.schema, both, lookup));
  const gaining = gained.find((both) => tellsApart(pair.after.schema, pair.before.schema, both, lookup));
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
  if (
    old &&
    fresh &&
    old.keyword !== fresh.keyword &&
    !losing &&
    !gaining &&
    lost.length + gained.length > 0
  ) {
    claim(pair, { message: `"${old.keyword}" is now "${fresh.keyword}".`, site, lost: false }, lookup);
  }
}

/** The edit behind all the differences, if it is one and every branch shares it. An overlap is then its side effect. */
function loneEditUnder(pair: Pair): { site: Site; cause: string } | undefined {
  const branches = pair.edges.map((edge) => deltasUnder(edge.pair).filter(({ code }) => altersMeaning(code)));
  const deltas = [...pair.deltas, ...branches.flat()];
  const edits = new Set(
    deltas.map(({ site, cause, message }) => `${site && keyOf(site)} ${cause ?? message}`),
  );
  const [first] = deltas;
  return edits.size === 1 && first?.site && branches.every((own) => own.length > 0)
    ? { site: first.site, cause: first.cause ?? first.message }
    : undefined;
}

function overlapsOf([union, variants]: Split, lookup: Lookup): Schema[] {
  if (union?.keyword !== "oneOf") return [];
  return variants.flatMap((one, index) =>
    variants
      .slice(index + 1)
      .filter((other) => !areDisjoint(one.shape, other.shape, lookup))
      .map((other) => ({ allOf: [one.branch, other.branch] })),
  );
}
