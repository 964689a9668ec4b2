import { appendPointer } from "@ucp/protocol/json/pointer";
import { compareText } from "@ucp/protocol/json/value";
import { type Lookup, refsOf, type Schema } from "@ucp/standalone/json-schema/schema";
import { type Document, isContainer, keyOf, rootOf, type Site } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { checkReachable } from "../normalize/loops.js";
import { declaredName, extensionEntryFor, shapesAt } from "../outline/capabilities.js";
import { renameRefs } from "../project/origin.js";
import { Projection } from "../project/projection.js";
import { RESPONSE, requestView, type View, viewKey } from "../project/view.js";
import { SchemaViews } from "../views/schema-views.js";
import { buildGraph, reexportedBy } from "./graph.js";
import {
  type Addition,
  type Capability,
  type Definition,
  type Extension,
  type Model,
  nameOfRef,
  refTo,
} from "./model.js";
import { deprecatedAliases, nameThings, viewAliases } from "./name-things.js";
import { nameInView } from "./names.js";
import { type ExtensionOutline, type Outline, outlineOf, type Selection } from "./outline.js";
import { Thing } from "./things.js";

export interface ModelOptions extends Selection {
  /** Schemas that get no name but whose references must, such as those inside service documents. */
  extraRoots?: readonly { key: string; view: View }[];
}

const COMPLETE = requestView("complete");

/** Resolves every schema of a set in every view that tells it apart, and names the results. */
export function buildModel(set: SchemaSet, options: ModelOptions = {}): Model {
  return new ModelBuilder(set, options).build();
}

class ModelBuilder {
  readonly #projections = new Map<string, Projection>();
  readonly #things = new Map<string, Thing>();
  readonly #definitions = new Map<string, Definition>();
  readonly #outline: Outline;
  #names = new Map<Thing, string>();

  constructor(
    readonly set: SchemaSet,
    readonly options: ModelOptions,
  ) {
    this.#outline = outlineOf(set, options);
  }

  build(): Model {
    const { set } = this;
    this.#findThings();
    this.#holdViews();
    const held = [...new Set(this.#things.values())].filter((thing) => thing.views.size > 0);
    const { names, formerNames } = nameThings(held, this.#outline.extensions);
    this.#names = names;
    const definitions = held.flatMap((thing) => {
      const own = this.#define(thing);
      const former = formerNames.get(thing);
      return former ? [...own, ...deprecatedAliases(own, former)] : own;
    });
    definitions.sort((left, right) => compareText(left.name, right.name));
    for (const definition of definitions) this.#definitions.set(definition.name, definition);
    return {
      set,
      definitions: this.#definitions,
      capabilities: [...this.#outline.capabilities].map(([name, document]) =>
        this.#capability(name, document),
      ),
      extensions: this.#outline.extensions.map((extension) => this.#extension(extension)),
      diagnostics: set.diagnostics,
      lookup: (ref) => required(this.#definitions.get(nameOfRef(ref)), ref).schema,
      definitionOf: (key, view) => this.#definitionOf(key, view),
      project: (key, view) => this.#named(key, view),
    };
  }

  #lookupIn(view: View): Lookup {
    const projection = this.#projections.get(viewKey(view)) ?? new Projection(this.set, view);
    this.#projections.set(viewKey(view), projection);
    return projection.lookup;
  }

  #findThings(): void {
    const extra = (this.options.extraRoots ?? []).map(({ key }) => required(this.set.siteOf(key), key));
    const views = new SchemaViews(this.set);
    const nodes = buildGraph(views, [...this.#outline.roots, ...extra], (view) => this.#lookupIn(view));
    const lookup = this.#lookupIn(RESPONSE);
    checkReachable(this.set, nodes.keys(), lookup);
    for (const [key, node] of nodes)
      this.#things.set(key, new Thing(node, this.#outline.fixedViews.get(key)));
    for (const document of this.#outline.capabilities.values()) {
      const mentioned = nodes.get(keyOf(rootOf(document)))?.mentioned;
      for (const view of views.offeredViews(rootOf(document))) mentioned?.set(viewKey(view), view);
    }
    // An instrument is sent to complete a checkout, whether or not an annotation says so.
    for (const node of nodes.values())
      if (isInstrument(node.site)) node.mentioned.set(viewKey(COMPLETE), COMPLETE);
    const targets = [...nodes].map(
      ([key, node]) => [key, this.#thing(reexportedBy(node, nodes, lookup).key)] as const,
    );
    for (const [key, thing] of targets) this.#things.set(key, thing);
  }

  #thing(key: string): Thing {
    return required(this.#things.get(key), key);
  }

  #holdViews(): void {
    const pending: { key: string; view: View }[] = [];
    const holdRefs = (key: string, view: View): void => {
      for (const ref of refsOf(this.#lookupIn(view)(key))) pending.push({ key: ref, view });
    };
    for (const key of this.#outline.roots.map(keyOf)) {
      for (const view of this.#thing(key).ownViews()) pending.push({ key, view });
    }
    for (const extension of this.#outline.extensions) pending.push(...this.#entriesOf(extension));
    for (const { key, view } of this.options.extraRoots ?? []) holdRefs(key, view);
    for (const entry of pending) {
      const thing = this.#thing(entry.key);
      const view = thing.canonical(entry.view);
      if (thing.views.has(viewKey(view))) continue;
      thing.views.set(viewKey(view), view);
      holdRefs(thing.node.key, view);
    }
    for (const document of this.#outline.capabilities.values()) {
      const thing = this.#things.get(keyOf(rootOf(document)));
      if (thing && !thing.node.varies) thing.aliases.push(...thing.ownViews());
    }
  }

  #shapesOf(document: Document): { key: string; view: View }[] {
    const root = rootOf(document);
    if (isContainer(document.value))
      return shapesAt(root).map(({ site, view }) => ({ key: keyOf(site), view }));
    return this.#thing(keyOf(root))
      .ownViews()
      .map((view) => ({ key: keyOf(root), view }));
  }

  #entriesOf({ points }: ExtensionOutline): { parent: string; baseKey: string; key: string; view: View }[] {
    return [...points].flatMap(([parent, point]) => {
      const document = this.#outline.capabilities.get(parent);
      if (!document) return [];
      return this.#shapesOf(document).flatMap(({ key: baseKey, view }) => {
        const entry = extensionEntryFor(this.set, point, rootOf(document), view);
        return entry ? [{ parent, baseKey, key: keyOf(entry), view }] : [];
      });
    });
  }

  #nameOf(key: string, view: View): string | undefined {
    const thing = this.#things.get(key);
    const name = thing && this.#names.get(thing);
    return thing && name !== undefined ? thing.nameFor(name, thing.canonical(view)) : undefined;
  }

  #named(key: string, view: View): Schema {
    return renameRefs(this.#lookupIn(view)(key), (ref) => refTo(required(this.#nameOf(ref, view), ref)));
  }

  #define(held: Thing): Definition[] {
    const { key, varies } = held.node;
    const thing = required(this.#names.get(held), key);
    const definitions = [...held.views.values()].map((view): Definition => {
      const name = held.nameFor(thing, view);
      return { name, thing, key, ...(varies && { view }), schema: this.#named(key, view) };
    });
    return [...definitions, ...viewAliases(held, thing)];
  }

  #definitionOf(key: string, view: View): Definition | undefined {
    const definition = this.#definitions.get(this.#nameOf(key, view) ?? "");
    const own = this.#things.get(key)?.node.key;
    if (!definition || definition.key !== own) return undefined;
    const alias = this.#definitions.get(
      nameInView(definition.thing, view.direction === "response" ? RESPONSE : view),
    );
    return alias?.aliasOf === definition.name ? alias : definition;
  }

  #capability(name: string, document: Document): Capability {
    const shapes = this.#shapesOf(document).map(({ key, view }) => ({
      view,
      definition: required(this.#definitionOf(key, view), key),
    }));
    return { name, document, shapes };
  }

  #extension(outline: ExtensionOutline): Extension {
    const { name, exportName, document, points } = outline;
    const additions = this.#entriesOf(outline).map(
      ({ parent, baseKey, key, view }): Addition => ({
        parent,
        view,
        base: required(this.#definitionOf(baseKey, view), baseKey),
        extended: required(this.#definitionOf(key, view), key),
      }),
    );
    return { name, exportName, document, parents: [...points.keys()], additions };
  }
}

/** Where a payment handler declares its instrument. */
function isInstrument({ document, pointer }: Site): boolean {
  return pointer === appendPointer("", "$defs", declaredName(document) ?? "", "payment_instrument");
}

function required<T>(value: T | undefined, key: string): T {
  if (value === undefined) throw new Error(`The model does not hold ${key}`);
  return value;
}
