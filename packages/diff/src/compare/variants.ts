import { flatten, type Json, jsonEqual, type Lookup, originOf, type Schema, type Site } from "@ucp/core";
import { quoted } from "./delta.js";
import { fieldOf, namesIn } from "./members.js";
import { branchesOf, narrowed, plainParts, type Rule, type Shape, shapeOf } from "./shape.js";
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
export function likeness(before: Variant, after: Variant, lookup: Lookup): number {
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
