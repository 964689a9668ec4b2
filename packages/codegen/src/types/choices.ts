import {
  constrains,
  flatten,
  getMember,
  jsonEqual,
  type Lookup,
  partsOf,
  type Schema,
  type SchemaObject,
} from "@ucp/core";
import { isValueList, valuesOf } from "./scalars.js";

/** Alternatives of which a value matches at least one. */
export interface Choice {
  /** The keyword's own value, which identifies the choice. */
  readonly id: unknown;
  readonly branches: readonly Schema[];
}

/** A schema that holds only sometimes. */
export interface Possibility {
  readonly flat: SchemaObject;
  /** The condition in words, if it is a simple one. */
  readonly when?: string | undefined;
}

/** The unions that a schema declares, then those that say exactly what its conditions do. */
export function* choicesOf(
  conjuncts: readonly SchemaObject[],
  flat: SchemaObject,
  lookup: Lookup,
): Generator<Choice> {
  for (const { oneOf, anyOf } of conjuncts) {
    for (const branches of [oneOf, anyOf]) if (branches) yield { id: branches, branches };
  }
  if (!flat.properties) return;
  for (const part of conjuncts) {
    const allowed = part.not === undefined ? undefined : negate(part.not, flat, lookup);
    if (allowed !== undefined) yield { id: part.not, branches: [allowed] };
    for (const { id, condition, then, otherwise } of conditionsOf(part)) {
      if (![then, otherwise].some((outcome) => changesType(outcome, flat, lookup))) continue;
      const opposite = negate(condition, flat, lookup);
      if (opposite === undefined) continue;
      const isNeeded = otherwise !== true || "properties" in (flatten(condition, lookup) || {});
      yield {
        id,
        branches: [{ allOf: [isNeeded ? condition : true, then] }, { allOf: [opposite, otherwise] }],
      };
    }
  }
}

interface Condition {
  readonly id: unknown;
  readonly condition: Schema;
  readonly then: Schema;
  readonly otherwise: Schema;
}

function conditionsOf(part: SchemaObject): Condition[] {
  const dependents = Object.entries({ ...part.dependentRequired }).concat(
    Object.entries(part.dependentSchemas ?? {}) as [string, never][],
  );
  const conditions = dependents.map(
    ([name, id]: [string, string[] | Schema]): Condition => ({
      id,
      condition: { required: [name] },
      then: Array.isArray(id) ? { required: id } : id,
      otherwise: true,
    }),
  );
  if (part.if === undefined) return conditions;
  return [
    { id: part, condition: part.if, then: part.then ?? true, otherwise: part.else ?? true },
    ...conditions,
  ];
}

function changesType(outcome: Schema, base: SchemaObject, lookup: Lookup): boolean {
  const flat = flatten(outcome, lookup);
  if (!flat || flat.oneOf || flat.anyOf || flat.not || flat.if) return true;
  if (flat.required?.some((name) => !base.required?.includes(name))) return true;
  return Object.values(flat.properties ?? {}).some((field) => {
    const own = flatten(field, lookup);
    return !own || own.type !== undefined || affectsType(own);
  });
}

const TYPE_KEYWORDS =
  `const enum properties patternProperties additionalProperties unevaluatedProperties required
  items prefixItems not if dependentRequired dependentSchemas oneOf anyOf`.split(/\s+/);

/** Whether a schema's own keywords, other than `type` and the choices already made, show in a type. */
export function affectsType(schema: SchemaObject, made?: ReadonlySet<unknown>): boolean {
  return TYPE_KEYWORDS.some((keyword) => schema[keyword] !== undefined && !made?.has(schema[keyword]));
}

/** The objects of `base` that fail a condition. Nothing if that takes "any string but these", which no type says. */
function negate(condition: Schema, base: SchemaObject, lookup: Lookup): Schema | undefined {
  const flat = flatten(condition, lookup);
  if (!flat) return true;
  const understood = ["required", "properties", "anyOf", "not", ...(flat.type === "object" ? ["type"] : [])];
  if (Object.keys(flat).some((keyword) => constrains(keyword) && !understood.includes(keyword)))
    return undefined;
  const ways: (Schema | undefined)[] = (flat.required ?? [])
    .filter((name) => !base.required?.includes(name))
    .map((name) => ({ properties: { [name]: false } }));
  for (const [name, test] of Object.entries(flat.properties ?? {})) {
    const all = valuesOf(flatten(getMember(base.properties, name) ?? true, lookup) || {});
    const tested = flatten(test, lookup) || { enum: [] };
    const passing = isValueList(tested) ? valuesOf(tested) : undefined;
    const failing = passing && all?.filter((value) => !passing.some((other) => jsonEqual(other, value)));
    ways.push(failing && { required: [name], properties: { [name]: { enum: failing } } });
  }
  if (flat.anyOf) {
    const none = flat.anyOf.map((branch) => negate(branch, base, lookup));
    ways.push(none.every(isDefined) ? { allOf: none } : undefined);
  }
  if (flat.not !== undefined) ways.push(flat.not);
  if (!ways.every(isDefined)) return undefined;
  return ways.length > 1 ? { anyOf: ways } : (ways[0] ?? false);
}

function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** The outcomes of a schema's conditions and the branches of its unions that are still open, at any depth. */
export function possibilitiesOf(
  flat: SchemaObject,
  lookup: Lookup,
  made?: ReadonlySet<unknown>,
): Possibility[] {
  const found = new Map<SchemaObject, Possibility>();
  const visit = (holder: SchemaObject, isNested: boolean): void => {
    const add = (schema: Schema, when?: string): void => {
      const possible = typeof schema === "object" && flatten(schema, lookup);
      if (!possible || found.has(possible)) return;
      found.set(possible, { flat: possible, when });
      visit(possible, true);
    };
    for (const part of partsOf(holder)) {
      for (const branches of [part.oneOf, part.anyOf]) {
        if (branches && !made?.has(branches)) for (const branch of branches) add(branch);
      }
      for (const { condition, then, otherwise } of conditionsOf(part)) {
        const tested = flatten(condition, lookup) || {};
        const words = isNested ? undefined : inWords(tested, lookup);
        add(then, words && `when ${words}`);
        add(otherwise, words && `unless ${words}`);
        const names = [...Object.keys(tested.properties ?? {}), ...(tested.required ?? [])];
        add({ properties: Object.fromEntries(names.map((name) => [name, true])) });
      }
    }
  };
  visit(flat, false);
  return [...found.values()];
}

function inWords(condition: SchemaObject, lookup: Lookup): string | undefined {
  const { properties = {}, required = [], type: _, ...rest } = condition;
  if (Object.keys(rest).some(constrains)) return undefined;
  const tests = [...new Set([...Object.keys(properties), ...required])].map((name) => {
    const field = getMember(properties, name);
    if (field === undefined) return `\`${name}\` is present`;
    const test = flatten(field, lookup) || {};
    const isNegative = typeof test.not === "object" && valuesOf(test) === undefined;
    const values = valuesOf(isNegative ? (test.not as SchemaObject) : test)?.map((one) =>
      JSON.stringify(one),
    );
    return values && `\`${name}\` is ${isNegative ? `none of ${values.join(", ")}` : values.join(" or ")}`;
  });
  return tests.every(isDefined) ? tests.join(" and ") : undefined;
}
