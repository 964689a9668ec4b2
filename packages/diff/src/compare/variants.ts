import { flatten, type Json, jsonEqual, type Lookup, originOf, type Schema, type Site } from "@ucp/core";
import { rivalsAmong } from "@ucp/core/internal/normalize/rivals";
import { type Comparison, quoted } from "./delta.js";
import { fieldOf, namesIn } from "./members.js";
import { branchesOf, flatOf, narrowed, plainParts, type Rule, type Shape, shapeOf } from "./shape.js";
import { nameTypes, typesIn, valuesIn } from "./values.js";

/** One branch of a union, together with all else that applies to the value. */
export interface Variant {
  readonly branch: Schema;
  readonly shape: Shape;
  readonly site: Site | undefined;
}

export function variantsOf(shape: Shape, union: Rule, lookup: Lookup): Variant[] {
  const rest = { ...shape, unions: shape.unions.filter((other) => other !== union) };
  return leavesOf(union, lookup).map((branch) => ({
    branch,
    shape: narrowed(rest, branch, lookup),
    site: originOf(branch) ?? union.site,
  }));
}

/** A shape without a union, as one variant for each of its types. */
export function variantsByType(shape: Shape, lookup: Lookup): Variant[] {
  const types = typesIn(shape, lookup).filter(
    (type, _, all) => type !== "integer" || !all.includes("number"),
  );
  if (!plainParts(shape).some((part) => part.type) || types.length < 2)
    return [{ branch: true, shape, site: undefined }];
  return types.map((type) => ({
    branch: { type },
    shape: narrowed(shape, { type }, lookup),
    site: undefined,
  }));
}

/** The branches, with those of a branch that is nothing but a union of the same kind. */
function leavesOf(union: Rule, lookup: Lookup): Schema[] {
  return branchesOf(union).flatMap((branch) => {
    const { plain, unions, conditions, rules } = shapeOf(branch, lookup);
    const [inner] = unions;
    const isBare = plain.length + conditions.length + rules.length === 0 && unions.length === 1;
    return isBare && inner?.keyword === union.keyword ? leavesOf(inner, lookup) : [branch];
  });
}

/** For the variant at each position, the others that its tag does not rule out. */
export function rivalsOf(variants: readonly Variant[], lookup: Lookup): (index: number) => Variant[] {
  const positions = rivalsAmong(
    variants.map(({ shape }) => flatOf(shape, lookup) || {}),
    lookup,
  );
  return (index) => positions(index).flatMap((position) => variants[position] ?? []);
}

type Partners = readonly [before: Variant, after: Variant];

export interface VariantMatch {
  readonly unchanged: readonly Partners[];
  readonly edited: readonly Partners[];
  readonly removed: readonly Variant[];
  readonly added: readonly Variant[];
}

/** Pairs the variants that are written alike, and then the rest by likeness. */
export function matchVariants(
  before: readonly Variant[],
  after: readonly Variant[],
  comparison: Comparison,
): VariantMatch {
  const { lookup } = comparison;
  const [removed, added] = [new Set(before), new Set(after)];
  const take = (one: Variant, other: Variant | undefined): Partners[] =>
    other && added.has(other) && removed.delete(one) && added.delete(other) ? [[one, other]] : [];
  const rivalsAt = rivalsOf([...before, ...after], lookup);
  const candidatesAt = (index: number): Variant[] => rivalsAt(index).filter((other) => added.has(other));
  const unchanged = before.flatMap((one, index) => {
    const isSame = (other: Variant): boolean => comparison.identical(one.branch, other.branch);
    // Most branches keep their place, give or take those that came and went.
    const near = [after[index], after[index + after.length - before.length]];
    const kept = near.find((other) => other && added.has(other) && isSame(other));
    return take(one, kept ?? candidatesAt(index).find(isSame));
  });
  const edited = before
    .flatMap((one, index) =>
      removed.has(one)
        ? candidatesAt(index).map((other) => ({ one, other, score: likeness(one, other, lookup) }))
        : [],
    )
    .filter(({ score }) => score >= 0)
    .sort((left, right) => right.score - left.score)
    .flatMap(({ one, other }) => take(one, other));
  return { unchanged, edited, removed: [...removed], added: [...added] };
}

function tagOf({ shape }: Variant, name: string, lookup: Lookup): Json[] | undefined {
  return valuesIn(shapeOf(fieldOf(shape, name).schema, lookup), lookup);
}

/** Whether no value can match both, as their types or the tags of a required field show. */
export function areDisjoint(left: Shape, right: Shape, lookup: Lookup, depth = 2): boolean {
  const rightTypes = typesIn(right, lookup);
  const shared = typesIn(left, lookup).filter((type) => rightTypes.includes(type));
  if (shared.length === 0) return true;
  const [leftValues, rightValues] = [valuesIn(left, lookup), valuesIn(right, lookup)];
  if (leftValues && rightValues) return !overlap(leftValues, rightValues);
  if (depth === 0 || shared.some((type) => type !== "object")) return false;
  return [...new Set([...namesIn(left), ...namesIn(right)])].some((name) => {
    const [one, other] = [fieldOf(left, name), fieldOf(right, name)];
    return (
      (one.isRequired || other.isRequired) &&
      areDisjoint(shapeOf(one.schema, lookup), shapeOf(other.schema, lookup), lookup, depth - 1)
    );
  });
}

function overlap(left: readonly Json[], right: readonly Json[]): boolean {
  return left.some((value) => right.some((other) => jsonEqual(value, other)));
}

/** How alike an old and a new variant are. Below zero they are not the same variant. */
function likeness(before: Variant, after: Variant, lookup: Lookup): number {
  const types = typesIn(after.shape, lookup);
  if (!typesIn(before.shape, lookup).some((type) => types.includes(type))) return -1;
  const [oldNames, newNames] = [namesIn(before.shape), namesIn(after.shape)];
  const shared = oldNames.filter((name) => newNames.includes(name));
  let score = (1 + shared.length) / (1 + oldNames.length + newNames.length - shared.length);
  for (const name of shared) {
    const [old, fresh] = [tagOf(before, name, lookup), tagOf(after, name, lookup)];
    if (old && fresh && !overlap(old, fresh)) return -1;
    if (old?.length === 1 && fresh?.length === 1) score += 1;
    if (fieldOf(before.shape, name).isRequired === fieldOf(after.shape, name).isRequired)
      score += 0.1 / shared.length;
  }
  return score;
}

export function describeVariant(variant: Variant, lookup: Lookup): string {
  const own = shapeOf(variant.branch, lookup);
  for (const name of namesIn(own)) {
    const tag = tagOf(variant, name, lookup);
    if (tag?.length === 1) return `whose "${name}" is ${quoted(tag)}`;
  }
  const { title, required } = flatten(variant.branch, lookup) || {};
  const values = valuesIn(variant.shape, lookup);
  if (values) return quoted(values);
  if (title !== undefined) return JSON.stringify(title);
  return required?.length
    ? `that requires ${quoted(required)}`
    : `of type ${nameTypes(typesIn(variant.shape, lookup))}`;
}
