import {
  keyOf,
  type Lookup,
  Projection,
  renameRefs,
  type Schema,
  type Site,
  type View,
  viewKey,
} from "@ucp/core";
import { withoutOneWayFields } from "@ucp/core/internal/views/one-way-fields";
import type { Side } from "./compare/delta.js";
import type { Reaches } from "./match/entry.js";

/**
 * Every view of both sets behind one `lookup`, so that a single schema can speak of old and new.
 * A schema that reads the same in several views has one reference in all of them, and so is compared once.
 */
export class Views {
  readonly #projections = new Map<string, Projection>();
  readonly #targets = new Map<string, { side: Side; key: string; view: View; schema?: Schema }>();

  constructor(readonly reaches: Reaches) {}

  readonly lookup: Lookup = (ref) => {
    const target = this.#targets.get(ref);
    if (!target) throw new Error(`No view holds ${ref}`);
    const { side, key, view } = target;
    target.schema ??= renameRefs(this.#sent(side, view, key), (inner) =>
      this.#refTo(side, this.reaches[side].set.siteOf(inner) as Site, view),
    );
    return target.schema;
  };

  schemaAt(side: Side, site: Site, view: View): Schema {
    return { $ref: this.#refTo(side, site, view) };
  }

  projectionOf(side: Side, view: View): Projection {
    const name = `${side} ${viewKey(view)}`;
    const projection = this.#projections.get(name) ?? new Projection(this.reaches[side].set, view);
    this.#projections.set(name, projection);
    return projection;
  }

  #sent(side: Side, view: View, key: string): Schema {
    const { lookup } = this.projectionOf(side, view);
    const reach = this.reaches[side];
    return (
      reach.hasOneWayFields(reach.set.siteOf(key) as Site) ? withoutOneWayFields(lookup, view) : lookup
    )(key);
  }

  #refTo(side: Side, site: Site, asked: View): string {
    const [key, view] = [keyOf(site), this.reaches[side].canonical(site, asked)];
    const ref = `${side} ${viewKey(view)} ${key}`;
    if (!this.#targets.has(ref)) this.#targets.set(ref, { side, key, view });
    return ref;
  }
}
