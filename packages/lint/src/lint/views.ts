import {
  checkReachable,
  declaredName,
  forEachSubschema,
  isObject,
  keyOf,
  type Lookup,
  originOf,
  Projection,
  parsePointer,
  RESPONSE,
  refsOf,
  type Schema,
  type SchemaObject,
  type SchemaSet,
  type Site,
  type View,
  viewKey,
  viewOfShape,
} from "@ucp/core";
import { type SchemaViews, withUsualViews } from "@ucp/core/internal/views/schema-views";
import type { SchemaNode, SchemaTree } from "./tree.js";

/** One schema as one view sees it. */
export interface Reading {
  readonly site: Site;
  readonly schema: SchemaObject;
  readonly lookup: Lookup;
  /** Absent if the schema reads the same in every view. */
  readonly view: View | undefined;
}

/** Projects a tree into the views that can reach each of its schemas. */
export class Views {
  /** The response, a create and an update request, and each other view that an annotation names. */
  readonly all: readonly View[];
  readonly #lookups = new Map<string, Lookup>();
  readonly #varying = new Set<SchemaNode>();
  readonly #loops = new Set<string>();
  readonly #set: SchemaSet;
  readonly #tree: SchemaTree;

  constructor(
    readonly shared: SchemaViews,
    tree: SchemaTree,
  ) {
    this.#set = shared.set;
    this.#tree = tree;
    const views: View[] = [];
    for (const node of tree.nodes) {
      if (node.schema.ucp_request === undefined && node.schema.ucp_response === undefined) continue;
      this.#varying.add(node);
      views.push(...viewsNamedBy(node.schema));
    }
    for (const { parent, referrers } of this.#varying) {
      for (const user of parent ? [parent, ...referrers] : referrers) this.#varying.add(user);
    }
    this.all = [RESPONSE, ...withUsualViews(views).filter((view) => viewKey(view) !== viewKey(RESPONSE))];
    this.#cutLoops();
  }

  lookupIn(view: View): Lookup {
    let lookup = this.#lookups.get(viewKey(view));
    if (!lookup) {
      const projection = new Projection(this.#set, view);
      lookup = (key) => (this.#loops.has(key) ? true : projection.lookup(key));
      this.#lookups.set(viewKey(view), lookup);
    }
    return lookup;
  }

  /** Whether this key refers to itself without end, so that `lookupIn` gives `true` in its place. */
  isLoop(key: string): boolean {
    return this.#loops.has(key);
  }

  /** The views in which a node may read differently. */
  viewsOf(node: SchemaNode): readonly View[] {
    return this.#varying.has(node) ? this.all : [RESPONSE];
  }

  /** A type that only responses hold is not read as a request, where a finding would concern nobody. */
  read(roots: readonly SchemaNode[]): Reading[] {
    const readings: Reading[] = [];
    const visited = new Set<string>();
    const reached = new Set<string>();
    const reach = (start: string, view: View): void => {
      const lookup = this.lookupIn(view);
      const keys = new Set([start]);
      for (const key of keys) {
        const site = this.#set.siteOf(key);
        const node = site && this.#tree.nodeAt(site);
        const ownView = node && this.#varying.has(node) ? view : undefined;
        const visit = `${ownView ? viewKey(view) : ""} ${key}`;
        if (visited.has(visit)) continue;
        visited.add(visit);
        reached.add(key);
        collect(lookup(key), lookup, ownView, readings);
        refsOf(lookup(key), keys);
      }
    };
    for (const root of roots) for (const view of this.#entryViews(root)) reach(keyOf(root.site), view);
    for (const { site } of roots) if (!reached.has(keyOf(site))) reach(keyOf(site), RESPONSE);
    return readings;
  }

  #entryViews(root: SchemaNode): readonly View[] {
    const { site, embedded, referrers } = root;
    const shape = viewOfShape(parsePointer(site.pointer).at(-1) ?? "");
    if (shape) return [shape];
    if (embedded) return [RESPONSE];
    const isCapability = site.pointer === "" && declaredName(site.document) !== undefined;
    if (isCapability) return this.#varying.has(root) ? this.shared.sentOf(site, this.all) : [RESPONSE];
    return referrers.every((referrer) => referrer.embedded) ? this.viewsOf(root) : [];
  }

  #cutLoops(): void {
    const keys = this.#tree.nodes.filter(({ parent }) => !parent).map(({ site }) => keyOf(site));
    checkReachable(this.#set, keys, this.lookupIn(RESPONSE));
    for (const { code, place } of this.#set.diagnostics) {
      const document =
        code === "reference-loop" && this.#set.documents.find(({ file }) => file === place?.file);
      if (document) this.#loops.add(keyOf({ document, pointer: place?.pointer ?? "" }));
    }
  }
}

/** The views that a schema's own annotations name. */
export function viewsNamedBy(schema: SchemaObject): View[] {
  return (["request", "response"] as const).flatMap((direction) => {
    const annotation = schema[`ucp_${direction}`];
    const ops = isObject(annotation) ? Object.keys(annotation) : [];
    return ops.filter((op) => op !== "transition").map((op) => ({ direction, op }));
  });
}

function collect(schema: Schema, lookup: Lookup, view: View | undefined, readings: Reading[]): void {
  if (typeof schema === "boolean") return;
  const site = originOf(schema);
  if (site) readings.push({ site, schema, lookup, view });
  forEachSubschema(schema, (subschema) => collect(subschema, lookup, view, readings));
}
