import {
  hasType,
  type JsonType,
  type Lookup,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/standalone/json-schema/schema";
import { conjunctsOf } from "../normalize/flatten.js";
import { listedValues } from "../normalize/listed-values.js";

export const TYPES: readonly JsonType[] = [
  "string",
  "integer",
  "number",
  "boolean",
  "object",
  "array",
  "null",
];

const SIZES = [
  ["string", "minLength", "maxLength"],
  ["array", "minItems", "maxItems"],
  ["object", "minProperties", "maxProperties"],
] as const;

const OPPOSITE_BOUNDS = [
  ["minimum", "exclusiveMaximum"],
  ["maximum", "exclusiveMinimum"],
  ["exclusiveMinimum", "maximum"],
  ["exclusiveMaximum", "minimum"],
] as const;

export function withMember(name: string, member: Schema): SchemaObject {
  return { type: "object", required: [name], properties: { [name]: member } };
}

export function withoutMember(name: string): SchemaObject {
  return { type: "object", properties: { [name]: false } };
}

/** Finds a member name that a schema accepts. */
export type NameFinder = (schema: Schema) => string | undefined;

/** Schemas that each steer a value toward failing `schema`. They are hints: the caller checks the value. */
export function* waysToFail(schema: Schema, lookup: Lookup, findName: NameFinder): Generator<Schema> {
  for (const part of conjunctsOf(schema, lookup) || []) {
    yield* failingMembers(part, findName);
    yield* failingValues(part);
    yield* failingItems(part);
    yield* failingBranches(part);
  }
}

function* failingValues(part: SchemaObject): Generator<Schema> {
  const types = typesOf(part);
  const listed = listedValues(part);
  for (const type of TYPES) {
    const isRefused = types && !types.includes(type) && !(type === "integer" && types.includes("number"));
    if (isRefused || listed?.every((value) => !hasType(value, type))) yield { type };
  }
  for (const [bound, opposite] of OPPOSITE_BOUNDS) {
    if (part[bound] !== undefined) yield { type: "number", [opposite]: part[bound] };
  }
  for (const [type, least, most] of SIZES) {
    if (part[least]) yield { type, [most]: part[least] - 1 };
    if (part[most] !== undefined) yield { type, [least]: part[most] + 1 };
  }
}

function* failingMembers(part: SchemaObject, findName: NameFinder): Generator<Schema> {
  for (const name of part.required ?? []) yield withoutMember(name);
  for (const [name, member] of Object.entries(part.properties ?? {})) yield withMember(name, { not: member });
  const named = (names: Schema, member: Schema): Schema[] => {
    const name = findName(names);
    return name === undefined ? [] : [withMember(name, member)];
  };
  const patterns = Object.entries(part.patternProperties ?? {});
  for (const [pattern, member] of patterns) yield* named({ pattern }, { not: member });
  const rest = part.additionalProperties ?? part.unevaluatedProperties ?? true;
  if (rest !== true) {
    const declared = [
      { enum: Object.keys(part.properties ?? {}) },
      ...patterns.map(([pattern]) => ({ pattern })),
    ];
    yield* named({ not: { anyOf: declared } }, { not: rest });
  }
  if (part.propertyNames !== undefined) yield* named({ not: part.propertyNames }, true);
  for (const [name, others] of Object.entries(part.dependentRequired ?? {})) {
    for (const other of others) yield { ...withoutMember(other), required: [name] };
  }
  for (const [name, dependent] of Object.entries(part.dependentSchemas ?? {})) {
    yield { type: "object", required: [name], not: dependent };
  }
}

function* failingItems(part: SchemaObject): Generator<Schema> {
  const prefix = part.prefixItems ?? [];
  const failingAt = (index: number, item: Schema): Schema => ({
    type: "array",
    minItems: index + 1,
    prefixItems: [...Array<Schema>(index).fill(true), { not: item }],
  });
  for (const [index, item] of prefix.entries()) yield failingAt(index, item);
  const rest = part.items ?? part.unevaluatedItems ?? true;
  if (rest !== true)
    yield prefix.length > 0 ? failingAt(prefix.length, rest) : { type: "array", contains: { not: rest } };
  if (part.uniqueItems) yield { type: "array", minItems: 2 };
  const { contains, minContains = 1, maxContains } = part;
  if (contains === undefined) return;
  if (minContains > 0) yield { type: "array", contains, minContains: 0, maxContains: minContains - 1 };
  if (maxContains !== undefined) yield { type: "array", contains, minContains: maxContains + 1 };
}

function* failingBranches(part: SchemaObject): Generator<Schema> {
  if (part.not !== undefined) yield part.not;
  if (part.if !== undefined) {
    if (part.then !== undefined) yield { allOf: [part.if, { not: part.then }] };
    if (part.else !== undefined) yield { allOf: [{ not: part.if }, { not: part.else }] };
  }
  for (const branches of [part.anyOf, part.oneOf]) {
    if (branches) yield { allOf: branches.map((branch) => ({ not: branch })) };
  }
  const branches = part.oneOf ?? [];
  for (const [index, branch] of branches.entries()) {
    for (const other of branches.slice(index + 1)) yield { allOf: [branch, other] };
  }
}
