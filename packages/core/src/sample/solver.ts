import type { Json } from "@ucp/protocol/json/value";
import {
  constrains,
  type JsonType,
  type Lookup,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/standalone/json-schema/schema";
import { conjunctsOf } from "../normalize/flatten.js";
import { listedValues } from "../normalize/listed-values.js";
import { accepts } from "./accepts.js";
import { type Choice, choicesOf } from "./choices.js";
import { buildArray, buildObject, type Find, findName } from "./containers.js";
import { TYPES } from "./negation.js";
import { numberCandidates, stringCandidates, suggestedScalars } from "./scalars.js";

const STEP_LIMIT = 5_000;
const DEPTH_LIMIT = 40;

const TYPE_HINTS: readonly [JsonType, RegExp][] = [
  ["object", /roperties|required|propertyNames|dependent/i],
  ["array", /items|contains/i],
  ["string", /Length|pattern$|format/],
  ["number", /imum|multipleOf/],
];

/**
 * Builds the least value that the plain keywords allow. If that breaks a union, a condition or a `not`, it
 * adds each way to meet that rule in turn and builds again, so rules that hold anyway cost nothing.
 */
export class Solver {
  readonly #lookup: Lookup;
  readonly #ids = new WeakMap<SchemaObject, number>();
  readonly #found = new Map<string, Json>();
  readonly #open = new Set<string>();
  #nextId = 0;
  #steps = 0;

  constructor(lookup: Lookup) {
    this.#lookup = lookup;
  }

  solve(schema: Schema): Json | undefined {
    this.#steps = 0;
    this.#open.clear();
    return this.#find([schema]);
  }

  readonly #find: Find = (schemas) => {
    const parts = this.#partsOf(schemas);
    if (!parts) return undefined;
    const key = parts.map((part) => this.#idOf(part)).join();
    // A value that must hold another just like it is never the least one.
    if (this.#found.has(key) || this.#open.has(key) || this.#open.size > DEPTH_LIMIT)
      return this.#found.get(key);
    this.#open.add(key);
    const value = this.#search(parts, []);
    this.#open.delete(key);
    if (value !== undefined) this.#found.set(key, value);
    return value;
  };

  #idOf(part: SchemaObject): number {
    const id = this.#ids.get(part) ?? this.#nextId++;
    this.#ids.set(part, id);
    return id;
  }

  #partsOf(schemas: readonly Schema[]): SchemaObject[] | undefined {
    const parts = conjunctsOf({ allOf: [...schemas] }, this.#lookup) || undefined;
    parts?.pop();
    const isExcluded = ({ not }: SchemaObject): boolean => {
      const negated = not === undefined ? false : conjunctsOf(not, this.#lookup);
      return (
        negated !== false &&
        negated.every((part) => parts?.includes(part) || !Object.keys(part).some(constrains))
      );
    };
    return parts?.some(isExcluded) ? undefined : parts;
  }

  #search(parts: readonly SchemaObject[], settled: readonly Choice[]): Json | undefined {
    if (++this.#steps > STEP_LIMIT) return undefined;
    const holds = (value: Json): boolean => parts.every((part) => accepts(part, value, this.#lookup));
    const listing = parts.find((part) => part.const !== undefined) ?? parts.find((part) => part.enum);
    if (listing) return listedValues(listing)?.find(holds);
    const suggested = suggestedScalars(parts).find(holds);
    if (suggested !== undefined) return suggested;
    const open = parts.flatMap(choicesOf).filter((choice) => !settled.includes(choice));
    const types = typesToTry(parts);
    // With no type to go by, the branches of a union say best what kind of value is meant.
    const union = types ? undefined : open.find(({ rule }) => rule.anyOf ?? rule.oneOf);
    if (union) return this.#branch(parts, settled, union);
    for (const type of types ?? TYPES) {
      let broken: Choice | undefined;
      for (const value of this.#candidates(parts, type)) {
        if (holds(value)) return value;
        broken ??= open.find(({ rule }) => !accepts(rule, value, this.#lookup));
      }
      const value = broken && this.#branch([...parts, { type }], settled, broken);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  #branch(parts: readonly SchemaObject[], settled: readonly Choice[], choice: Choice): Json | undefined {
    for (const way of choice.ways(this.#lookup, (names) => findName(parts, names, this.#find))) {
      const narrowed = this.#partsOf([...parts, way]);
      const value = narrowed && this.#search(narrowed, [...settled, choice]);
      if (value !== undefined || this.#steps > STEP_LIMIT) return value;
    }
    return undefined;
  }

  #candidates(parts: readonly SchemaObject[], type: JsonType): Iterable<Json> {
    if (type === "string") return stringCandidates(parts);
    if (type === "integer" || type === "number") return numberCandidates(parts);
    if (type === "boolean") return [true, false];
    if (type === "null") return [null];
    const built =
      type === "object" ? buildObject(parts, this.#find) : buildArray(parts, this.#find, this.#lookup);
    return built ? [built] : [];
  }
}

/** The types that every part allows, those that its keywords speak of first. Nothing if there is no sign. */
function typesToTry(parts: readonly SchemaObject[]): readonly JsonType[] | undefined {
  const stated = parts.map(typesOf).filter((types) => types !== undefined);
  const allowed = TYPES.filter((type) =>
    stated.every((types) => types.includes(type) || (type === "integer" && types.includes("number"))),
  );
  if (allowed.length < 2) return allowed;
  const keywords = parts.flatMap((part) => Object.keys(part).filter(constrains));
  const hinted = TYPE_HINTS.filter(([, sign]) => keywords.some((keyword) => sign.test(keyword)));
  if (stated.length + hinted.length === 0) return undefined;
  return [...new Set([...hinted.map(([type]) => type), ...allowed])].filter((type) => allowed.includes(type));
}
