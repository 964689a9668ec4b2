import type { Schema } from "@ucp/core";
import type { Comparison, Pair } from "./delta.js";
import { compareExclusion } from "./exclusion.js";
import { claim, tellsApart } from "./probe.js";
import { branchesOf, pairOff, type Rule, type Shape, shapeOf } from "./shape.js";
import { describeVariant, matchVariants, type Variant, variantsByType, variantsOf } from "./variants.js";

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
  const { unchanged, edited, removed, added } = matchVariants(before, after, comparison);
  const partners = [...unchanged, ...edited];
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
  compareExclusion(pair, [old, before], [fresh, after], { unchanged, edited }, lookup);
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
