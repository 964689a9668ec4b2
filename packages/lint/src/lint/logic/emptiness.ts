import {
  allOf,
  conjunctsOf,
  flatten,
  type JsonType,
  type Lookup,
  partsOf,
  pureRefOf,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { accepts, memberSchemas } from "@ucp/core/sample";
import { quote } from "../rule.js";
import { shutsOut } from "./closure.js";
import { implies } from "./implication.js";
import { intendedTypes } from "./keyword-types.js";

const MAX_DEPTH = 4;
const BRANCHING = ["not", "anyOf", "oneOf", "if"];

const LIMITS = /^(max|exclusiveMaximum|const|enum|contains|not|anyOf|oneOf|if|propertyNames)/;

/** Most schemas only ask for things and set no limit, and some value always satisfies those. */
export function setsLimit(schema: SchemaObject): boolean {
  const isLimit = (key: string): boolean => schema[key] === false || LIMITS.test(key);
  const fields = { ...schema.patternProperties, ...schema.properties };
  return Object.keys(schema).some(isLimit) || Object.values(fields).includes(false);
}

interface Search {
  readonly lookup: Lookup;
  /** How many more fields or branches to go down. */
  readonly depth: number;
  /** Whether a required field with no value counts. At the top it is left to the field's own finding. */
  readonly intoFields: boolean;
}

/**
 * Proves that a schema accepts no value, and gives the reason as a clause. Nothing means only that it found no
 * proof. A schema without `type` is judged on the types that its keywords are for.
 */
export function whyEmpty(schema: Schema, lookup: Lookup, intoFields = false): string | undefined {
  return reasonFor(schema, { lookup, depth: MAX_DEPTH, intoFields }, true);
}

function reasonFor(schema: Schema, search: Search, assumeType = false): string | undefined {
  const { lookup } = search;
  const parts = conjunctsOf(schema, lookup);
  const flat = flatten(schema, lookup);
  if (!parts) return "it is never allowed";
  if (!flat) return clashIn(parts, lookup);
  const values = listedValues(flat);
  if (values) {
    const isRefused = !values.some((value) => accepts(schema, value, lookup));
    return isRefused ? `the other keywords refuse ${values.map(quote).join(" and ")}` : undefined;
  }
  const types = typesOf(flat) ?? (assumeType ? intendedTypes(flat) : []);
  const reasons = types.map((type) => whyNoneOfType(type, flat, parts, search));
  if (reasons.length > 0 && reasons.every((reason) => reason !== undefined)) return reasons[0];
  const hasBranches = partsOf(flat).some((part) => BRANCHING.some((keyword) => keyword in part));
  return hasBranches && search.depth > 0 ? whyNoBranch(flat, search) : undefined;
}

function clashIn(parts: readonly SchemaObject[], lookup: Lookup): string {
  const typed = parts.flatMap(({ type }) => (type === undefined ? [] : [{ type }]));
  const lists = flatten({ allOf: typed }, lookup)
    ? parts.map((part) => listedValues(part)?.map(quote))
    : typed.map(({ type }) => [type].flat());
  const choices = [...new Set(lists.flatMap((list) => (list ? [list.join(" or ")] : [])))];
  return choices.length > 1
    ? `it must be ${choices.join(", and also ")}`
    : "its keywords leave no value to choose";
}

function whyNoneOfType(
  type: JsonType,
  flat: SchemaObject,
  parts: readonly SchemaObject[],
  search: Search,
): string | undefined {
  switch (type) {
    case "integer":
    case "number":
      return whyNoNumber(flat, type);
    case "string":
      return crossed(flat, "minLength", "maxLength");
    case "array":
      return crossed(flat, "minItems", "maxItems") ?? whyNoArray(flat, search);
    case "object":
      return crossed(flat, "minProperties", "maxProperties") ?? whyNoObject(flat, parts, search);
    default:
      return undefined;
  }
}

function crossed(schema: SchemaObject, least: string, most: string): string | undefined {
  const [low, high] = [Number(schema[least]), Number(schema[most])];
  return low > high ? `${least} ${low} is above ${most} ${high}` : undefined;
}

function whyNoNumber(flat: SchemaObject, type: "integer" | "number"): string | undefined {
  const { minimum = -Infinity, maximum = Infinity } = flat;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = flat;
  const isEmpty =
    type === "integer"
      ? Math.max(Math.ceil(minimum), Math.floor(exclusiveMinimum) + 1) >
        Math.min(Math.floor(maximum), Math.ceil(exclusiveMaximum) - 1)
      : minimum > maximum ||
        minimum >= exclusiveMaximum ||
        exclusiveMinimum >= Math.min(maximum, exclusiveMaximum);
  const [low, high] = [Math.max(minimum, exclusiveMinimum), Math.min(maximum, exclusiveMaximum)];
  return isEmpty ? `no ${type} fits the lower bound ${low} and the upper bound ${high}` : undefined;
}

function whyNoArray(flat: SchemaObject, search: Search): string | undefined {
  const items = flat.prefixItems ? true : (flat.items ?? true);
  if (flat.minItems && whyNoMember([items], search)) return "it needs an item and allows none";
  for (const { contains, minContains = 1, maxContains = Infinity } of partsOf(flat)) {
    if (contains === undefined || minContains === 0) continue;
    if (minContains > Math.min(maxContains, flat.maxItems ?? Infinity)) {
      return `it must contain ${minContains} of an item, which is more than it may hold`;
    }
    const reason = whyNoMember([items, contains], { ...search, intoFields: true });
    if (reason) return `no item can match "contains", as ${reason}`;
  }
  return undefined;
}

function whyNoObject(flat: SchemaObject, parts: readonly SchemaObject[], search: Search): string | undefined {
  const required = new Set(flat.required);
  for (const name of required) {
    for (const { dependentRequired = {} } of parts) {
      for (const other of Object.hasOwn(dependentRequired, name) ? (dependentRequired[name] ?? []) : []) {
        required.add(other);
      }
    }
    const schemas = parts.flatMap((part) => memberSchemas(part, name));
    if (schemas.includes(false) || parts.some((part) => shutsOut(part, name, search.lookup))) {
      return `${quote(name)} is required but not allowed`;
    }
    const reason = whyNoMember(schemas, search);
    if (reason) return `${quote(name)} is required and ${reason}`;
  }
  const isClosed = flat.additionalProperties === false && !flat.patternProperties;
  const allowed = isClosed ? Object.keys(flat.properties ?? {}).length : Infinity;
  if ((flat.minProperties ?? 0) > allowed)
    return `it needs ${flat.minProperties} of its fields and has ${allowed}`;
  const isCrowded = required.size > (flat.maxProperties ?? Infinity);
  return isCrowded ? `it requires ${required.size} fields and allows ${flat.maxProperties}` : undefined;
}

/** Many objects require a field of one shared type, which is examined once. */
const memberReasons = new WeakMap<SchemaObject, string | undefined>();

function whyNoMember(schemas: Schema[], search: Search): string | undefined {
  if (schemas.includes(false)) return "it is never allowed";
  const { intoFields, depth, lookup } = search;
  if (!intoFields || depth === 0) return undefined;
  const joined = allOf(schemas);
  const ref = pureRefOf(joined);
  const member = ref === undefined ? joined : lookup(ref);
  if (typeof member === "boolean") return reasonFor(member, search);
  if (!memberReasons.has(member))
    memberReasons.set(member, reasonFor(member, { ...search, depth: depth - 1 }));
  return memberReasons.get(member);
}

function whyNoBranch(flat: SchemaObject, search: Search): string | undefined {
  const { lookup, depth } = search;
  // Leaving keywords out only admits more values, so a proof without them stands.
  const {
    allOf: _rest,
    anyOf,
    oneOf,
    not,
    if: _if,
    unevaluatedProperties,
    unevaluatedItems,
    ...common
  } = flat;
  const inner = { lookup, depth: depth - 1, intoFields: true };
  const whyNot = (branch: Schema): string | undefined => reasonFor({ allOf: [common, branch] }, inner);
  for (const part of partsOf(flat)) {
    if (part.not !== undefined && implies(common, part.not, { lookup }))
      return '"not" refuses all that is left';
    for (const keyword of ["anyOf", "oneOf"] as const) {
      if (part[keyword]?.every(whyNot)) return `no branch of "${keyword}" fits the other keywords`;
    }
    if (part.if === undefined || part.then === undefined || !implies(common, part.if, { lookup })) continue;
    const reason = whyNot(part.then);
    if (reason) return `"if" always holds, and with "then" ${reason}`;
  }
  return undefined;
}
