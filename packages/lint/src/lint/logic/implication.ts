import {
  conjunctsOf,
  constrains,
  flatten,
  jsonEqual,
  LOWER_BOUNDS,
  type Lookup,
  type Schema,
  type SchemaObject,
  typesOf,
  UPPER_BOUNDS,
} from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { accepts, memberSchemas } from "@ucp/core/sample";
import { appliesTo } from "./keyword-types.js";

export interface Reasoning {
  readonly lookup: Lookup;
  /** Considers only the objects that hold no field beyond those that their schema names. */
  readonly declaredOnly?: boolean;
}

const MAX_DEPTH = 6;
/** Keywords whose meaning depends on their neighbours, by the neighbours that must match too. */
const GROUPS = [
  ["if", "then", "else"],
  ["contains", "minContains", "maxContains"],
  ["prefixItems", "items"],
  ["patternProperties"],
];

/** Proves that every value of `narrow` is a value of `wide`. False means only that it found no proof. */
export function implies(
  narrow: Schema,
  wide: Schema,
  reasoning: Reasoning,
  depth: number = MAX_DEPTH,
): boolean {
  const { lookup } = reasoning;
  const flat = flatten(narrow, lookup);
  const held = conjunctsOf(narrow, lookup);
  if (wide === true || !flat || !held || jsonEqual(narrow, wide)) return true;
  const wanted = conjunctsOf(wide, lookup);
  if (!wanted || depth === 0) return false;
  const values = listedValues(flat);
  if (values) return values.every((value) => !accepts(narrow, value, lookup) || accepts(wide, value, lookup));
  const known = { flat, held, reasoning, depth: depth - 1 };
  const holds = (part: SchemaObject): boolean =>
    held.includes(part) || Object.keys(part).every((keyword) => keywordHolds(keyword, part, known));
  // Most pairs differ in what they require, which is the cheapest thing to compare.
  if (wanted.every((part) => keywordHolds("required", part, known)) && wanted.every(holds)) return true;
  const { oneOf, anyOf, ...common } = flat;
  const branches = oneOf ?? anyOf;
  return (
    branches?.every((branch) => implies({ allOf: [common, branch] }, wide, reasoning, depth - 1)) ?? false
  );
}

interface Known {
  readonly flat: SchemaObject;
  readonly held: readonly SchemaObject[];
  readonly reasoning: Reasoning;
  readonly depth: number;
}

function keywordHolds(keyword: string, part: SchemaObject, known: Known): boolean {
  const { flat, held, reasoning, depth } = known;
  const types = typesOf(flat);
  if (!constrains(keyword) || keyword === "$ref" || keyword === "allOf" || !appliesTo(keyword, types))
    return true;
  const lower = LOWER_BOUNDS.find((bound) => bound === keyword);
  if (lower) return (flat[lower] ?? -Infinity) >= (part[lower] ?? 0);
  const upper = UPPER_BOUNDS.find((bound) => bound === keyword);
  if (upper) return (flat[upper] ?? Infinity) <= (part[upper] ?? 0);
  switch (keyword) {
    case "type": {
      const allowed = typesOf(part) ?? [];
      const isAllowed = (type: (typeof allowed)[number]): boolean =>
        allowed.includes(type) || (type === "integer" && allowed.includes("number"));
      return types?.every(isAllowed) ?? false;
    }
    case "required":
      return (part.required ?? []).every((name) => flat.required?.includes(name));
    case "properties":
      return Object.entries(part.properties ?? {}).every(([name, field]) => fieldHolds(name, field, known));
    case "additionalProperties":
      return othersHold(part, known);
    case "unevaluatedProperties":
    case "unevaluatedItems":
      return part[keyword] === true;
    case "anyOf":
      if (part.anyOf?.some((branch) => implies(flat, branch, reasoning, depth))) return true;
      break;
    case "items":
      if (!part.prefixItems && !flat.prefixItems) {
        return implies(flat.items ?? true, part.items ?? true, reasoning, depth);
      }
  }
  const group = GROUPS.find((keywords) => keywords.includes(keyword)) ?? [keyword];
  return held.some((other) => group.every((member) => jsonEqual(other[member], part[member])));
}

function fieldHolds(name: string, wanted: Schema, { flat, held, reasoning, depth }: Known): boolean {
  if (reasoning.declaredOnly && !namesIn(flat).includes(name)) return true;
  return implies({ allOf: held.flatMap((part) => memberSchemas(part, name)) }, wanted, reasoning, depth);
}

function othersHold(part: SchemaObject, known: Known): boolean {
  const { flat, reasoning, depth } = known;
  const wanted = part.additionalProperties ?? true;
  if (wanted === true) return true;
  if (flat.patternProperties) return false;
  const others = reasoning.declaredOnly && flat.properties ? false : (flat.additionalProperties ?? true);
  return (
    implies(others, wanted, reasoning, depth) &&
    namesIn(flat).every(
      (name) => Object.hasOwn(part.properties ?? {}, name) || fieldHolds(name, wanted, known),
    )
  );
}

function namesIn({ properties = {}, required = [] }: SchemaObject): string[] {
  return [...Object.keys(properties), ...required];
}
