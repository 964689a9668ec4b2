import {
  keyOf,
  type Lookup,
  Projection,
  renameRefs,
  type Schema,
  type SchemaSet,
  type Site,
  type View,
  viewKey,
} from "@ucp/core";

/** Every view of both sets behind one `lookup`, so that a single schema can speak of old and new. */
export class Views {
  readonly #projections: Projection[] = [];
  readonly #schemas = new Map<string, Schema>();

  readonly lookup: Lookup = (ref) => {
    let schema = this.#schemas.get(ref);
    if (schema === undefined) {
      const prefix = ref.slice(0, ref.indexOf(":") + 1);
      const projection = this.#projections[Number.parseInt(prefix, 10)];
      if (!projection) throw new Error(`No view holds ${ref}`);
      schema = renameRefs(projection.lookup(ref.slice(prefix.length)), (key) => prefix + key);
      this.#schemas.set(ref, schema);
    }
    return schema;
  };

  schemaAt(set: SchemaSet, site: Site, view: View): Schema {
    return { $ref: `${this.#projections.indexOf(this.projectionOf(set, view))}:${keyOf(site)}` };
  }

  projectionOf(set: SchemaSet, view: View): Projection {
    let projection = this.#projections.find((one) => one.set === set && viewKey(one.view) === viewKey(view));
    if (!projection) {
      projection = new Projection(set, view);
      this.#projections.push(projection);
    }
    return projection;
  }
}
