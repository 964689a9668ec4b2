import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { isObject, type Json } from "@ucp/protocol/json/value";
import type { SchemaObject, Transition, Visibility } from "@ucp/standalone/json-schema/schema";
import { childOf, type Site } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { VISIBILITIES } from "./keywords.js";
import type { Direction } from "./view.js";

export interface FieldRule {
  readonly visibility: Visibility;
  readonly transition?: Transition;
}

/** One rule for every operation, or a rule for each operation named. */
export interface Annotation {
  readonly always?: FieldRule;
  readonly byOp: ReadonlyMap<string, FieldRule>;
}

const VISIBILITY_REMEDY = 'Write "omit", "required" or "optional".';

/** Reads the `ucp_request` or `ucp_response` of the schema at `site`, and reports what is wrong in it. */
export function readAnnotation(
  set: SchemaSet,
  site: Site,
  schema: SchemaObject,
  direction: Direction,
): Annotation | undefined {
  const keyword = `ucp_${direction}`;
  const value = schema[keyword] as Json | undefined;
  if (value === undefined) return undefined;
  const at = childOf(site, keyword);
  const byOp = new Map<string, FieldRule>();
  if (!isObject(value) || "transition" in value) {
    const always = readRule(set, at, value);
    if (!isObject(value)) return always && { always, byOp };
    // Operations named beside a shorthand transition override it.
    return always && { always, byOp: readRulesByOp(set, at, value) };
  }
  return { byOp: readRulesByOp(set, at, value) };
}

export function ruleFor(annotation: Annotation | undefined, op: string): FieldRule | undefined {
  return annotation?.byOp.get(op) ?? annotation?.always;
}

function readRulesByOp(set: SchemaSet, at: Site, rules: Record<string, Json>): Map<string, FieldRule> {
  const byOp = new Map<string, FieldRule>();
  for (const [op, value] of Object.entries(rules)) {
    const rule = op === "transition" ? undefined : readRule(set, childOf(at, op), value);
    if (rule) byOp.set(op, rule);
  }
  return byOp;
}

function readRule(set: SchemaSet, at: Site, value: Json): FieldRule | undefined {
  if (isVisibility(value)) return { visibility: value };
  if (isObject(value)) {
    const wrapped = value.transition;
    return wrapped === undefined
      ? readTransition(set, at, value)
      : readTransition(set, childOf(at, "transition"), wrapped);
  }
  if (typeof value === "string") {
    const remedy = didYouMean(value, VISIBILITIES) + VISIBILITY_REMEDY;
    set.reportAt(at, "invalid-visibility", `"${value}" is not a visibility.`, remedy);
  } else {
    const message = `An annotation must be a word or an object, not ${JSON.stringify(value)}.`;
    set.reportAt(at, "invalid-annotation", message, VISIBILITY_REMEDY);
  }
  return undefined;
}

function readTransition(set: SchemaSet, at: Site, value: Json): FieldRule | undefined {
  const { from, to, description } = isObject(value) ? value : ({} as Record<string, Json>);
  let fault: string;
  if (!isVisibility(from) || !isVisibility(to)) fault = 'needs a "from" and a "to" that are visibilities';
  else if (from === to) fault = `goes from "${from}" to the same`;
  else if (typeof description !== "string" || description === "") fault = "has no description";
  else return { visibility: from, transition: { from, to, description } };
  const remedy = 'Write it as {"transition": {"from": "required", "to": "omit", "description": "Why."}}.';
  set.reportAt(at, "invalid-transition", `This transition ${fault}.`, remedy);
  return undefined;
}

function isVisibility(value: unknown): value is Visibility {
  return typeof value === "string" && VISIBILITIES.includes(value);
}
