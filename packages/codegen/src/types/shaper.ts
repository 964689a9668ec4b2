import {
  conjunctsOf,
  flatten,
  jsonEqual,
  type Model,
  nameOfRef,
  pureRefOf,
  refTo,
  type Schema,
  type SchemaObject,
} from "@ucp/core";
import { affectsType, choicesOf, type Possibility, possibilitiesOf } from "./choices.js";
import { NEVER, type Shape, signatureOf, UNKNOWN, unionOf } from "./shape.js";
import { structureOf } from "./structure.js";

/** Choices multiply. Past this many combinations, a further choice only adds optional fields. */
const MOST_COMBINATIONS = 32;
/** Refinements are written out in place, which can double at each level. Past this size they intersect. */
const MOST_SHAPES_IN_DEFINITION = 2000;

/** The work on one definition. */
interface Walk {
  /** The merges under way, to notice one that contains itself. */
  readonly open: Set<string>;
  size: number;
}

interface Branch {
  readonly made: ReadonlySet<unknown>;
  readonly combinations: number;
}

const TRUNK: Branch = { made: new Set(), combinations: 1 };

/** Works out the shape of each definition. It merges `allOf`, and uses a name wherever one says the same. */
export class Shaper {
  readonly #shapes = new Map<string, Shape | undefined>();
  readonly #underWay: string[] = [];
  readonly #circular = new Set<string>();
  readonly #ids = new Map<SchemaObject, number>();
  readonly #capabilityRoots: ReadonlySet<Schema>;

  constructor(readonly model: Model) {
    const roots = [
      ...model.capabilities.flatMap(({ shapes }) => shapes.map(({ definition }) => definition)),
      ...model.extensions.flatMap(({ additions }) => additions.map(({ extended }) => extended)),
    ];
    const keys = new Set(roots.map(({ key }) => key));
    const inAnyView = [...model.definitions.values()].filter(({ key, aliasOf }) => keys.has(key) && !aliasOf);
    this.#capabilityRoots = new Set(inAnyView.map(({ schema }) => schema));
  }

  /** A definition that is still being worked out, because it refers to itself, is `unknown` meanwhile. */
  definition(name: string): Shape {
    if (!this.#shapes.has(name)) {
      this.#shapes.set(name, undefined);
      this.#underWay.push(name);
      this.#shapes.set(name, this.shapeOf(this.model.lookup(refTo(name))));
      this.#underWay.pop();
    }
    const shape = this.#shapes.get(name);
    if (!shape || this.#circular.has(name)) for (const asking of this.#underWay) this.#circular.add(asking);
    return shape ?? UNKNOWN;
  }

  /** Whether a shape rests on one that was unfinished, and so on the order in which they were asked for. */
  dependsOnOrder(name: string): boolean {
    return this.#circular.has(name);
  }

  shapeOf(schema: Schema): Shape {
    return this.#value(schema, [], { open: new Set(), size: 0 });
  }

  #value(schema: Schema, possible: readonly (Schema | undefined)[], walk: Walk): Shape {
    const { lookup } = this.model;
    walk.size++;
    const conjuncts = conjunctsOf(schema, lookup);
    if (!conjuncts) return NEVER;
    const additions = possible
      .filter((one) => typeof one === "object")
      .map((one) => flatten(one, lookup) || {})
      .filter(
        (flat) => flat.properties ?? flat.items ?? flat.additionalProperties ?? flat.oneOf ?? flat.anyOf,
      );
    const name = additions.length === 0 ? this.#nameCovering(schema, conjuncts, TRUNK) : undefined;
    if (name !== undefined) return { kind: "named", name };
    const stated = conjuncts.filter((part) => affectsType(part));
    const key = stated.map((part) => this.#idOf(part)).join();
    const isRunaway = (key !== "" && walk.open.has(key)) || walk.size > MOST_SHAPES_IN_DEFINITION;
    if (isRunaway && conjuncts.some((part) => part.$ref !== undefined))
      return this.#intersection(schema, walk);
    const isOutermost = !walk.open.has(key);
    walk.open.add(key);
    const inherited = additions.flatMap((flat) => [
      flat,
      ...possibilitiesOf(flat, lookup).map((one) => one.flat),
    ]);
    const shape = this.#merged(
      schema,
      inherited.map((flat) => ({ flat })),
      TRUNK,
      walk,
    );
    if (isOutermost) walk.open.delete(key);
    return shape;
  }

  #merged(schema: Schema, inherited: readonly Possibility[], branch: Branch, walk: Walk): Shape {
    const { lookup } = this.model;
    const flat = flatten(schema, lookup);
    const conjuncts = conjunctsOf(schema, lookup);
    if (!flat || !conjuncts) return NEVER;
    const covering = inherited.length === 0 ? this.#nameCovering(schema, conjuncts, branch) : undefined;
    if (covering !== undefined) return { kind: "named", name: covering };
    const shape =
      this.#split(schema, conjuncts, flat, inherited, branch, walk) ??
      structureOf({
        flat,
        possibilities: [...possibilitiesOf(flat, lookup, branch.made), ...inherited],
        isCapabilityRoot: conjuncts.some((part) => this.#capabilityRoots.has(part)),
        lookup,
        shapeOf: (part, possible = []) => this.#value(part, possible, walk),
      });
    const name = this.#basesOf(conjuncts, branch).find(
      (base) => signatureOf(this.definition(base)) === signatureOf(shape) && this.#shapes.get(base),
    );
    return name === undefined || shape.kind === "never" ? shape : { kind: "named", name };
  }

  #split(
    schema: Schema,
    conjuncts: readonly SchemaObject[],
    flat: SchemaObject,
    inherited: readonly Possibility[],
    branch: Branch,
    walk: Walk,
  ): Shape | undefined {
    for (const { id, branches } of choicesOf(conjuncts, flat, this.model.lookup)) {
      const combinations = branch.combinations * branches.length;
      if (branch.made.has(id) || (branch.combinations > 1 && combinations > MOST_COMBINATIONS)) continue;
      const next = { made: new Set([...branch.made, id]), combinations };
      return unionOf(branches.map((one) => this.#merged({ allOf: [schema, one] }, inherited, next, walk)));
    }
    return undefined;
  }

  /** The definitions that a schema builds on, most derived first, but for those that this is one branch of. */
  #basesOf(conjuncts: readonly SchemaObject[], { made }: Branch): string[] {
    const refs = conjuncts.flatMap((part) => part.$ref ?? []).reverse();
    const isSplit = (ref: string): boolean =>
      this.#conjunctsAt(ref).some((part) => made.has(part) || made.has(part.oneOf) || made.has(part.anyOf));
    return refs.filter((ref) => made.size === 0 || !isSplit(ref)).map(nameOfRef);
  }

  /** A base to which the schema adds nothing that a type shows. This needs no look at its fields. */
  #nameCovering(schema: Schema, conjuncts: readonly SchemaObject[], branch: Branch): string | undefined {
    const { lookup } = this.model;
    const { type, examples } = flatten(schema, lookup) || {};
    const shows = (part: SchemaObject): boolean =>
      affectsType(part, branch.made) || this.#capabilityRoots.has(part);
    return this.#basesOf(conjuncts, branch).find((name) => {
      const covered = new Set(this.#conjunctsAt(refTo(name)));
      const base = flatten(lookup(refTo(name)), lookup) || {};
      const sameWords = type !== "string" || base.examples === examples;
      return (
        sameWords &&
        jsonEqual(base.type, type) &&
        conjuncts.every((part) => covered.has(part) || !shows(part))
      );
    });
  }

  /** Says a merge without writing out the definitions in it. */
  #intersection(schema: Schema, walk: Walk): Shape {
    const partsOf = (part: Schema): Shape[] => {
      if (typeof part === "boolean") return part ? [] : [NEVER];
      const ref = pureRefOf(part);
      if (ref !== undefined) return [{ kind: "named", name: nameOfRef(ref) }];
      const { $ref, allOf = [], ...own } = part;
      const shape = this.#value(own, [], walk);
      const isOpenByDefault = shape.kind === "object" && own.additionalProperties === undefined;
      const bases = [...allOf.toReversed(), ...($ref === undefined ? [] : [{ $ref }])];
      // The refinement goes first, since `.map` on an intersection of arrays sees the first one's items.
      return [isOpenByDefault ? { kind: "object", fields: shape.fields } : shape, ...bases.flatMap(partsOf)];
    };
    return { kind: "intersection", members: partsOf(schema).filter(({ kind }) => kind !== "unknown") };
  }

  #conjunctsAt(ref: string): SchemaObject[] {
    return conjunctsOf(this.model.lookup(ref), this.model.lookup) || [];
  }

  #idOf(part: SchemaObject): number {
    const id = this.#ids.get(part) ?? this.#ids.size;
    this.#ids.set(part, id);
    return id;
  }
}
