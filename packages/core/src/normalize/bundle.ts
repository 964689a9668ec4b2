import { setMember } from "@ucp/protocol/json/value";
import { withImpliedLength } from "@ucp/standalone/json-schema/contains";
import {
  DRAFT_2020_12,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";

export interface BundleOptions {
  /** The `$defs` name for a reference. The default is made from the reference's own words. */
  nameOf?: (ref: string) => string;
  /** Keeps `x-ucp-omitted`, which is this toolchain's own. */
  keepOmitted?: boolean;
}

/** One self-contained, standard JSON Schema: everything that `schema` reaches goes under `$defs`. */
export function bundle(schema: Schema, lookup: Lookup, options: BundleOptions = {}): SchemaObject {
  const { nameOf = defaultName, keepOmitted = false } = options;
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const localRef = (ref: string): string => {
    let name = names.get(ref);
    if (name === undefined) {
      for (name = nameOf(ref); taken.has(name); ) name += "_";
      taken.add(name);
      names.set(ref, name);
    }
    return `#/$defs/${encodeURIComponent(name)}`;
  };
  const rewrite = (node: Schema): Schema => {
    if (typeof node === "boolean") return node;
    const copy = mapSubschemas(withImpliedLength(node), rewrite);
    if (copy.$ref !== undefined) copy.$ref = localRef(copy.$ref);
    if (!keepOmitted) delete copy["x-ucp-omitted"];
    return copy;
  };
  const root = rewrite(schema);
  const $defs: Record<string, Schema> = {};
  for (const [ref, name] of names) setMember($defs, name, rewrite(lookup(ref)));
  const body = typeof root === "object" ? root : root ? {} : { not: {} };
  return { $schema: DRAFT_2020_12, ...body, ...(names.size > 0 && { $defs }) };
}

function defaultName(ref: string): string {
  const words = ref.replace(/\.(json|ya?ml)#/, "#").match(/[\p{L}\p{N}_$-]+/gu) ?? [];
  return words.filter((word) => word !== "$defs").join(".") || "schema";
}
