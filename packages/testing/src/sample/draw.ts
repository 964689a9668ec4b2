import { conjunctsOf, nameOfRef } from "@ucp/core";
import { accepts, memberSchemas, sampleOf } from "@ucp/core/sample";
import { getMember, isRecord, type Json, type JsonObject, setMember } from "@ucp/protocol/json/value";
import type { Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { BROWSING } from "./browsing.js";
import { type Hint, type Hints, Whole } from "./hint.js";
import { partsOf } from "./parts.js";
import type { Scene } from "./scene.js";
import { SHOPPING } from "./shopping.js";
import type { Subject } from "./subject.js";
import { scalarsFor } from "./vocabulary.js";

const THINGS = new Map(Object.entries({ ...SHOPPING, ...BROWSING }));
const OPTIONAL_DEPTH = 7;
const DEEPEST = 16;

interface Place {
  /** The field that holds the value, or the array that it is in. */
  readonly name: string;
  readonly depth: number;
  readonly hint: Hint;
}

/** Builds a full, lifelike value. Wherever that breaks the schema, core's solver gives the least one instead. */
export class Drawing {
  constructor(
    readonly subject: Subject,
    readonly scene: Scene,
    /** The fields of extensions, which are drawn though no hint names them. */
    readonly featured: ReadonlySet<Schema>,
  ) {}

  value(schemas: readonly Schema[], place: Place): Json | undefined {
    const { lookup } = this.subject.model;
    const found = partsOf(schemas, lookup);
    if (!found) return undefined;
    for (const value of place.depth < DEEPEST ? this.#candidates(found.parts, place) : []) {
      // Its members have been checked, and to check them again at each level is most of the work.
      const isBuilt = found.isPlain && typeof value === "object" && value && !(place.hint instanceof Whole);
      if (isBuilt ? found.required.every((name) => name in value) : this.#holds(schemas, value)) return value;
    }
    return sampleOf({ allOf: [...schemas] }, lookup);
  }

  #holds(schemas: readonly Schema[], value: Json): boolean {
    return schemas.every((schema) => accepts(schema, value, this.subject.model.lookup));
  }

  *#candidates(parts: readonly SchemaObject[], place: Place): Generator<Json> {
    const { hint, name } = place;
    if (hint instanceof Whole) {
      yield structuredClone(hint.value);
      return yield* this.#candidates(parts, { ...place, hint: hint.value });
    }
    if (hint !== undefined && typeof hint !== "object") yield hint;
    const union = parts.find((part) => part.oneOf ?? part.anyOf);
    if (union) return yield* this.#branches(parts, union, place);
    const types = parts.flatMap((part) => part.type ?? []);
    if (parts.some((part) => part.const !== undefined || part.enum))
      yield* scalarsFor(name, parts, this.scene);
    else if (types.includes("object") || parts.some((part) => part.properties))
      yield* this.#objects(parts, place);
    else if (types.includes("array")) yield* this.#arrays(parts, place);
    else yield* scalarsFor(name, parts, this.scene);
  }

  *#branches(parts: readonly SchemaObject[], union: SchemaObject, place: Place): Generator<Json> {
    const { oneOf, anyOf, ...rest } = union;
    const others = parts.map((part) => (part === union ? rest : part));
    const branches = this.scene.random.shuffled(oneOf ?? anyOf ?? []);
    const fits = (branch: Schema): boolean =>
      isRecord(place.hint) && this.#holds([branch], place.hint as Json);
    for (const branch of [...branches.filter(fits), ...branches].slice(0, 4)) {
      const added = conjunctsOf(branch, this.subject.model.lookup);
      if (!added || added.includes(union) || place.depth >= DEEPEST) continue;
      const depth = place.depth + (added.some((part) => part.oneOf ?? part.anyOf) ? 1 : 0);
      const [value] = this.#valid([...others, ...added], { ...place, depth });
      if (value !== undefined) yield value;
    }
  }

  *#valid(parts: readonly SchemaObject[], place: Place): Generator<Json> {
    for (const value of this.#candidates(parts, place)) if (this.#holds(parts, value)) yield value;
  }

  *#objects(parts: readonly SchemaObject[], place: Place): Generator<JsonObject> {
    const hints = isRecord(place.hint) ? (place.hint as Hints) : this.#hintsOf(parts);
    const first = this.#object(parts, hints, place);
    const consequences = parts.flatMap((part) => {
      if (part.if === undefined) return [];
      const branch = this.#holds([part.if], first) ? part.then : part.else;
      return conjunctsOf(branch ?? true, this.subject.model.lookup) || [];
    });
    // A tag such as `type` has been drawn, so now it is known which other fields go with it.
    if (consequences.length > 0)
      yield this.#object([...parts, ...consequences], { ...first, ...hints }, place);
    yield first;
  }

  #hintsOf(parts: readonly SchemaObject[]): Hints | undefined {
    for (const { $ref } of parts) {
      const { thing = "", name = "" } = ($ref && this.subject.model.definitions.get(nameOfRef($ref))) || {};
      const hintOf = THINGS.get(thing) ?? THINGS.get(name);
      if (hintOf) return hintOf(this.scene);
    }
    return undefined;
  }

  #object(parts: readonly SchemaObject[], hints: Hints | undefined, { depth }: Place): JsonObject {
    const required = parts.flatMap((part) => part.required ?? []);
    const declared = parts.flatMap((part) => Object.keys(part.properties ?? {}));
    const isMap = declared.length === 0 || parts.some((part) => isRecord(part.additionalProperties));
    const object: JsonObject = {};
    for (const name of new Set([...declared, ...required, ...(isMap ? Object.keys(hints ?? {}) : [])])) {
      const schemas = parts.flatMap((part) => memberSchemas(part, name));
      if (!required.includes(name) && !this.#wants(name, schemas, hints, depth)) continue;
      const value = this.value(schemas, { name, depth: depth + 1, hint: getMember(hints, name) });
      if (value !== undefined) setMember(object, name, value);
    }
    return object;
  }

  #wants(name: string, schemas: readonly Schema[], hints: Hints | undefined, depth: number): boolean {
    if (hints && Object.hasOwn(hints, name)) return hints[name] !== undefined;
    if (depth > OPTIONAL_DEPTH || schemas.some((schema) => isRecord(schema) && schema.deprecated))
      return false;
    if (hints) return schemas.some((schema) => this.featured.has(schema));
    return this.scene.random.chance(depth < 3 ? 0.75 : 0.4);
  }

  *#arrays(parts: readonly SchemaObject[], { name, depth, hint }: Place): Generator<Json[]> {
    const hints: readonly Hint[] = Array.isArray(hint) ? hint : [];
    const least = Math.max(0, ...parts.map((part) => Math.min(part.minItems ?? 0, 50)));
    const usual = Array.isArray(hint)
      ? hint.length
      : depth > OPTIONAL_DEPTH
        ? 0
        : this.scene.random.integer(1, 2);
    const items = Array.from({ length: Math.max(least, usual) }, (_, index) => {
      const schemas = parts.map((part) => part.prefixItems?.[index] ?? part.items ?? true);
      return this.value(schemas, { name, depth: depth + 1, hint: hints[index] });
    }).filter((item) => item !== undefined);
    yield [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
    yield items;
    yield items.slice(0, 1);
  }
}

/** The fields that the extensions declare themselves, at any depth, and not those of the types that they build on. */
export function featuredIn({ additions, model }: Subject): Set<Schema> {
  const fields = new Set<Schema>();
  const seen = new Set<Schema>();
  const isVendors = (ref: string): boolean => {
    const document = model.set.siteOf(model.definitions.get(nameOfRef(ref))?.key ?? "")?.document;
    return !document?.release && !document?.id?.startsWith("https://ucp.dev/");
  };
  const visit = (schema: Schema | undefined): void => {
    if (!isRecord(schema) || seen.has(schema)) return;
    seen.add(schema);
    const members = Object.values(schema.properties ?? {});
    for (const member of members) fields.add(member);
    for (const inner of [...members, ...(schema.allOf ?? []), schema.items]) visit(inner);
    if (schema.$ref !== undefined && isVendors(schema.$ref)) visit(model.lookup(schema.$ref));
  };
  additions.forEach(visit);
  return fields;
}
