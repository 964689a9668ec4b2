import { partsOf, type SchemaObject, type Transition } from "@ucp/core";
import type { Scope } from "../catalog.js";
import { code, literal, prose, series } from "../markdown.js";
import { conditionOf, negationOf, valuesOf } from "./conditions.js";

const BOUNDS = [
  ["minimum", "at least"],
  ["exclusiveMinimum", "above"],
  ["maximum", "at most"],
  ["exclusiveMaximum", "below"],
  ["multipleOf", "a multiple of"],
] as const;
const FUTURES = { omit: "be removed", optional: "be optional", required: "be required" };

/** The limits on a flattened schema's own value, as phrases: "at least 1", "format `uri`". */
export function limitsOf(flat: SchemaObject, scope: Scope): string[] {
  return partsOf(flat).flatMap((part) => {
    const values = valuesOf(part);
    return [
      values && (values.length === 1 ? `always ${values[0]}` : `one of ${values.join(", ")}`),
      ...BOUNDS.map(([keyword, words]) => part[keyword] !== undefined && `${words} ${part[keyword]}`),
      part.format !== undefined && `format ${code(part.format)}`,
      part.pattern !== undefined && `pattern ${code(part.pattern)}`,
      countOf(part.minLength, part.maxLength, "character"),
      countOf(part.minItems, part.maxItems, "item"),
      countOf(part.minProperties, part.maxProperties, "member"),
      part.uniqueItems && "no item twice",
      part.contains !== undefined &&
        `${countOf(part.minContains ?? 1, part.maxContains, "item") ?? "may have items"} where ${conditionOf(part.contains, scope)}`,
      (part.additionalProperties === false || part.unevaluatedProperties === false) && "no other members",
      part.not !== undefined && negationOf(part.not, scope),
    ].filter((phrase) => typeof phrase === "string");
  });
}

function countOf(min: number | undefined, max: number | undefined, noun: string): string | undefined {
  const counted = (count: number): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  if (max === undefined) return min ? `at least ${counted(min)}` : undefined;
  if (min === max) return `exactly ${counted(max)}`;
  return min ? `${min} to ${counted(max)}` : `at most ${counted(max)}`;
}

/** Sentences on the default and the well-known values, which guide a reader but bind no payload. */
export function hintsOf(flat: SchemaObject): string[] {
  const hints = flat.default === undefined ? [] : [`Default: ${literal(flat.default)}.`];
  const examples = valuesOf(flat) ? [] : (flat.examples ?? []);
  if (examples.length === 0) return hints;
  const isVocabulary =
    (flat.format ?? flat.pattern) === undefined && examples.every((value) => typeof value === "string");
  if (isVocabulary && examples.every((value) => flat.description?.includes(`\`${value}\``))) return hints;
  const shown = examples.map(literal);
  return [
    ...hints,
    isVocabulary ? `Well-known values: ${shown.join(", ")}.` : `For example ${series(shown, "or")}.`,
  ];
}

/** A warning on a field that is deprecated, planned or about to change. */
export function statusOf(flat: SchemaObject): string | undefined {
  const transition: Transition | undefined = flat["x-ucp-schema-transition"];
  const marks = [
    flat.deprecated && "**Deprecated.**",
    flat.readOnly && "Read-only.",
    flat.writeOnly && "Write-only.",
  ];
  if (!transition) return marks.filter(Boolean).join(" ") || undefined;
  const label = transition.from === "omit" ? "Planned" : flat.deprecated ? "Deprecated" : "Changing";
  return `**${label}:** it will ${FUTURES[transition.to]}. ${prose(transition.description)}`;
}
