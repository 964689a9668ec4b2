import { conjunctsOf, flatten, type Model, pascalCase, type Schema } from "@ucp/core";
import {
  type ClassProperty,
  StringTypes,
  type TypeAttributes,
  type TypeBuilder,
  type TypeRef,
} from "quicktype-core";
import { type ObjectShape, type Shape, signatureOf } from "../types/shape.js";
import { Shaper } from "../types/shaper.js";
import { describe, fieldAttributes, namedAttributes } from "./attributes.js";
import { alternativesOf, fieldsByName, type Variants, variantsOf } from "./variants.js";

/** Where a type is written, which decides its name and which other uses share it. */
interface Place {
  readonly name: string;
  /** The name without the view, for an enum, which is the same in all of them. */
  readonly thing: string;
  readonly sources: readonly Schema[];
  /** Set if the name is a definition's own. */
  readonly description?: string;
}

const NO_ATTRIBUTES: TypeAttributes = new Map();

/** Builds quicktype's types from the model, with a name for each class, enum and union that comes from its place. */
export class TypeGraph {
  readonly #shaper: Shaper;
  readonly #taken: Set<string>;
  readonly #definitions = new Map<string, TypeRef | undefined>();
  readonly #declared = new Map<string, TypeRef>();
  readonly #ids = new Map<unknown, number>();
  readonly #underWay = new Set<string>();
  /** Classes get their fields later, so that they may refer to each other. */
  readonly #unfilled: (() => void)[] = [];

  constructor(
    readonly model: Model,
    readonly builder: TypeBuilder,
    readonly reserved: readonly string[],
  ) {
    this.#shaper = new Shaper(model);
    this.#taken = new Set([...model.definitions.keys(), ...reserved].map((name) => name.toLowerCase()));
  }

  build(): void {
    const { definitions, extensions, lookup } = this.model;
    // Bases come first, so that what is inherited is named after the schema that declares it.
    const ranked = [...definitions.values()]
      .map(({ name, schema }) => ({ name, depth: (conjunctsOf(schema, lookup) || []).length }))
      .sort((left, right) => left.depth - right.depth);
    for (const { name } of ranked) this.#definition(name);
    const additions = extensions.flatMap((extension) => extension.additions);
    for (const base of new Set(additions.map((addition) => addition.base))) {
      const names = additions.filter((one) => one.base === base).map(({ extended }) => extended.name);
      const name = this.#claim(`${base.name}WithExtensions`);
      const description = `${base.name} with the fields of every extension, which are optional here.`;
      const shapes = [base.name, ...names].map((one) => this.#shaper.definition(one));
      this.#written(shapes, { name, thing: name, sources: [], description });
    }
    for (const fill of this.#unfilled) fill();
  }

  #definition(name: string): TypeRef {
    const definition = this.model.definitions.get(name);
    if (definition && !this.#definitions.has(name)) {
      this.#definitions.set(name, undefined);
      const source = flatten(definition.schema, this.model.lookup) || {};
      const own = this.reserved.includes(name) ? this.#claim(name) : name;
      const place = {
        name: own,
        thing: definition.thing,
        sources: [definition.schema],
        description: describe(source),
      };
      this.#definitions.set(name, this.#written([this.#shaper.definition(name)], place));
    }
    // A list or map that holds itself with no class between has no name to refer to.
    return this.#definitions.get(name) ?? this.builder.getPrimitiveType("any");
  }

  #typeOf(shapes: readonly Shape[], place: Place): TypeRef {
    const alternatives = alternativesOf(shapes);
    const [named, ...others] = alternatives.filter((one) => one.kind !== "literal" || one.value !== null);
    if (named?.kind !== "named" || others.length > 0) return this.#written(alternatives, place);
    const type = this.#definition(named.name);
    if (alternatives.length === 1) return type;
    const { isAnything, objects, words, primitives, items } = this.#variantsOf([named]);
    const isOneDeclaration =
      !isAnything && !items && primitives.size === 0 && objects.length > 0 !== words.size > 0;
    if (!isOneDeclaration) return this.#written(alternatives, place);
    return this.builder.getUnionType(NO_ATTRIBUTES, new Set([type, this.builder.getPrimitiveType("null")]));
  }

  #variantsOf(shapes: readonly Shape[]): Variants {
    return variantsOf(alternativesOf(shapes, (name) => this.#shaper.definition(name)));
  }

  /** A type that is written out at this place, as opposed to referred to by name. */
  #written(shapes: readonly Shape[], place: Place): TypeRef {
    const { builder } = this;
    const variants = this.#variantsOf(shapes);
    const { primitives, words, items, objects } = variants;
    const isNullable = primitives.has("null");
    const kinds =
      primitives.size - Number(isNullable) + [words.size, items, objects.length].filter(Boolean).length;
    const key = shapes.map(signatureOf).sort().join();
    if (variants.isAnything || kinds === 0 || this.#underWay.has(key)) return builder.getPrimitiveType("any");
    this.#underWay.add(key);
    const placeOf = (suffix: string): Place => (kinds > 1 ? below(place, suffix) : place);
    const members = [...primitives].map((kind) =>
      kind === "string"
        ? builder.getStringType(NO_ATTRIBUTES, StringTypes.unrestricted)
        : builder.getPrimitiveType(kind),
    );
    if (words.size > 0) members.push(this.#enum(words, placeOf("Enum")));
    if (items) members.push(builder.getArrayType(NO_ATTRIBUTES, this.#typeOf(items, below(place, "Item"))));
    if (objects.length > 0) members.push(this.#object(objects, placeOf("Object"), kinds > 1));
    this.#underWay.delete(key);
    if (members.length === 1 && members[0] !== undefined) return members[0];
    if (kinds === 1) return builder.getUnionType(NO_ATTRIBUTES, new Set(members));
    return this.#declare(place, place.sources, key, (attributes) =>
      builder.getUnionType(attributes, new Set(members)),
    );
  }

  #enum(words: ReadonlySet<string>, place: Place): TypeRef {
    // Every view of a schema, and every branch that narrows it, holds the very array that its file does.
    const origins = place.sources.map(
      (source) => (conjunctsOf(source, this.model.lookup) || []).find((part) => part.enum)?.enum ?? source,
    );
    const keepsView = place.description !== undefined || this.#taken.has(place.thing.toLowerCase());
    const named = keepsView ? place : { ...place, name: place.thing };
    const key = JSON.stringify([...words].sort());
    return this.#declare(named, origins, key, (attributes) => this.builder.getEnumType(attributes, words));
  }

  #object(objects: readonly ObjectShape[], place: Place, isInUnion: boolean): TypeRef {
    const { builder } = this;
    const fields = fieldsByName(objects);
    const values = objects.flatMap(({ others }) => others ?? []);
    if (fields.size === 0 && values.length === objects.length) {
      // quicktype's Java reads a map in a union without converting its values.
      const type = isInUnion ? builder.getPrimitiveType("any") : this.#typeOf(values, below(place, "Value"));
      return builder.getMapType(NO_ATTRIBUTES, type);
    }
    return this.#declare(place, place.sources, objects.map(signatureOf).sort().join(), (attributes) => {
      const type = builder.getUniqueClassType(attributes, true, undefined);
      this.#unfilled.push(() => this.#fill(type, objects, place));
      return type;
    });
  }

  #fill(type: TypeRef, objects: readonly ObjectShape[], owner: Place): void {
    const properties = new Map<string, ClassProperty>();
    const descriptions = new Map<string, string>();
    for (const [name, fields] of fieldsByName(objects)) {
      const sources = fields.map(({ schema }) => schema);
      const place = { ...below(owner, pascalCase(name)), sources };
      const isRequired = fields.length === objects.length && fields.every(({ required }) => required);
      const held = this.#typeOf(
        fields.map(({ shape }) => shape),
        place,
      );
      properties.set(name, this.builder.makeClassProperty(held, !isRequired));
      descriptions.set(
        name,
        describe(fields[0]?.source ?? {}, [...new Set(fields.flatMap(({ notes }) => notes))]),
      );
    }
    this.builder.setObjectProperties(type, properties, undefined);
    this.builder.addAttributes(type, fieldAttributes(descriptions));
  }

  /** One declaration for each definition, and one for all the uses of a schema that has no name of its own. */
  #declare(
    place: Place,
    origins: readonly unknown[],
    contents: string,
    make: (attributes: TypeAttributes) => TypeRef,
  ): TypeRef {
    const isDefinition = place.description !== undefined;
    for (const origin of origins) if (!this.#ids.has(origin)) this.#ids.set(origin, this.#ids.size);
    const key = isDefinition
      ? place.name
      : `${[...new Set(origins)].map((one) => this.#ids.get(one))} ${contents}`;
    let type = this.#declared.get(key);
    if (type === undefined) {
      const name = isDefinition ? place.name : this.#claim(place.name);
      type = make(namedAttributes(name, place.description ?? ""));
      this.#declared.set(key, type);
      this.builder.addTopLevel(name, type);
    }
    return type;
  }

  /** Ignores case, since Java's classes are files and some file systems do. */
  #claim(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name.toLowerCase())) name += "_";
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

function below({ name, thing, sources }: Place, suffix: string): Place {
  return { name: name + suffix, thing: thing + suffix, sources };
}
