import {
  flatten,
  getMember,
  type JsonType,
  type Lookup,
  partsOf,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/core";
import type { Possibility } from "./choices.js";
import { valuesOf, wellKnownValuesOf } from "./scalars.js";
import { type Field, NEVER, type Shape, UNKNOWN, unionOf } from "./shape.js";

/** A flattened schema whose choices are made, and what is needed to go on below it. */
export interface Settled {
  readonly flat: SchemaObject;
  /** These add optional fields and tighten nothing. */
  readonly possibilities: readonly Possibility[];
  readonly isCapabilityRoot: boolean;
  readonly lookup: Lookup;
  shapeOf(schema: Schema, possible?: readonly (Schema | undefined)[]): Shape;
}

export function structureOf(settled: Settled): Shape {
  const { flat } = settled;
  if (flat.const !== undefined || flat.enum) {
    return unionOf((valuesOf(flat) ?? []).map((value) => ({ kind: "literal", value })));
  }
  const types = typesOf(flat) ?? impliedTypesOf(flat);
  return types ? unionOf(types.map((type) => shapeOfType(type, settled))) : UNKNOWN;
}

/** Authors leave `type` out where the other keywords make it plain. */
function impliedTypesOf(flat: SchemaObject): JsonType[] | undefined {
  const { properties, required, additionalProperties, patternProperties, then } = flat;
  const isObject = properties ?? required ?? additionalProperties ?? patternProperties;
  if (isObject !== undefined || (typeof then === "object" && impliedTypesOf(then)?.[0] === "object"))
    return ["object"];
  return (flat.items ?? flat.prefixItems) === undefined ? undefined : ["array"];
}

function shapeOfType(type: JsonType, settled: Settled): Shape {
  if (type === "object") return objectOf(settled);
  if (type === "array") return arrayOf(settled);
  if (type === "string") return { kind: type, wellKnown: wellKnownValuesOf(settled.flat) };
  return type === "null" ? { kind: "literal", value: null } : { kind: type };
}

function arrayOf({ flat, possibilities, shapeOf }: Settled): Shape {
  const leading = (flat.prefixItems ?? []).slice(0, flat.maxItems).map((item) => shapeOf(item));
  const isFull = flat.maxItems !== undefined && flat.maxItems <= leading.length;
  const possible = possibilities.map((possibility) => possibility.flat.items);
  return {
    kind: "array",
    leading,
    requiredLeading: Math.min(flat.minItems ?? 0, leading.length),
    items: isFull ? NEVER : shapeOf(flat.items ?? true, possible),
  };
}

function objectOf(settled: Settled): Shape {
  const { flat, possibilities } = settled;
  const declaring =
    flat.additionalProperties === false ? [flat] : [flat, ...possibilities.map((one) => one.flat)];
  const names = declaring.flatMap((one) => [...Object.keys(one.properties ?? {}), ...(one.required ?? [])]);
  const required = new Set(flat.required);
  const fields = [...new Set(names)].map((name) => fieldOf(name, required.has(name), settled));
  if (fields.some((field) => field.required && field.shape.kind === "never")) return NEVER;
  const others = settled.isCapabilityRoot ? undefined : othersOf(settled);
  const isWorthSaying = others && (others.kind !== "never" || fields.length === 0);
  return { kind: "object", fields, ...(isWorthSaying && { others }) };
}

function fieldOf(name: string, required: boolean, { flat, possibilities, lookup, shapeOf }: Settled): Field {
  const declared = getMember(flat.properties, name);
  const possible = possibilities
    .map((one) => getMember(one.flat.properties, name))
    .filter((one) => one !== undefined);
  const notes = possibilities.flatMap(({ flat: outcome, when }) => {
    if (when === undefined || required) return [];
    if (outcome.required?.includes(name)) return [`Required ${when}.`];
    return declared === undefined && getMember(outcome.properties, name) ? [`Applies ${when}.`] : [];
  });
  const schema = declared ?? possible.find((one) => typeof one === "object") ?? true;
  const field = { name, required, schema, source: flatten(schema, lookup) || {}, notes };
  if (declared !== undefined) return { ...field, shape: shapeOf(declared, possible) };
  const known = possible
    .map((one) => shapeOf(one))
    .filter(({ kind }) => kind !== "unknown" && kind !== "never");
  const shape =
    known.length > 0
      ? unionOf(known)
      : shapeOf((!flat.patternProperties && flat.additionalProperties) || true);
  return { ...field, shape };
}

function othersOf({ flat, possibilities, shapeOf }: Settled): Shape | undefined {
  const parts = partsOf(flat);
  const stated = parts
    .map((part) => part.additionalProperties ?? part.unevaluatedProperties)
    .find((schema) => schema !== undefined);
  const patterned = parts.flatMap((part) => Object.values(part.patternProperties ?? {}));
  const possible = possibilities.map((one) => one.flat.additionalProperties);
  if (stated !== undefined || patterned.length > 0) {
    return unionOf([shapeOf(stated ?? false, possible), ...patterned.map((schema) => shapeOf(schema))]);
  }
  const declaresFields = Object.keys(flat.properties ?? {}).length > 0 || flat["x-ucp-omitted"] !== undefined;
  return declaresFields && !possible.some(Boolean) ? undefined : UNKNOWN;
}
