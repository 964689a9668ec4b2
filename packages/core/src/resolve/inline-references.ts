import { setMember } from "@ucp/protocol/json/value";
import { withImpliedLength } from "@ucp/standalone/json-schema/contains";
import {
  constrains,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { originOf } from "../project/origin.js";

/** Past this many schemas a target is shared through `$defs`, so that nested reuse cannot explode the output. */
const MAX_INLINED = 20_000;
/** The same limit for all the inliners of one output together. */
const MAX_INLINED_IN_ALL = 200_000;

export interface InlinerHooks {
  /** The `$ref` to write instead of inlining this target, if there is one. */
  keptRef?(key: string, holder: SchemaObject): string | undefined;
  /** Restores what the output keeps of a schema's source. */
  finish?(printed: SchemaObject, projected: SchemaObject): SchemaObject;
}

/** Replaces each `$ref` by its target. A recursive target goes to `definitions` instead. */
export class Inliner {
  readonly definitions: Record<string, Schema> = {};
  readonly #names = new Map<string, string>();
  readonly #open = new Set<string>();
  #count = 0;

  constructor(
    readonly lookup: Lookup,
    readonly hooks: InlinerHooks = {},
    readonly total: { count: number } = { count: 0 },
  ) {}

  print(schema: Schema): Schema {
    if (typeof schema === "boolean") return schema;
    this.#count++;
    this.total.count++;
    const copy = mapSubschemas(withImpliedLength(schema), (subschema) => this.print(subschema));
    const { $ref, "x-ucp-omitted": _, ...rest } = copy;
    const printed = $ref === undefined ? rest : joined(this.#target($ref, schema), rest);
    if (typeof printed === "boolean") return printed;
    return originOf(schema) && this.hooks.finish ? this.hooks.finish(printed, schema) : printed;
  }

  #target(key: string, holder: SchemaObject): Schema {
    const kept = this.hooks.keptRef?.(key, holder);
    if (kept !== undefined) return { $ref: kept };
    const isLarge = this.#count > MAX_INLINED || this.total.count > MAX_INLINED_IN_ALL;
    if (this.#open.has(key) || this.#names.has(key) || isLarge) {
      return { $ref: `#/$defs/${this.#share(key)}` };
    }
    this.#open.add(key);
    const printed = this.print(this.lookup(key));
    this.#open.delete(key);
    return printed;
  }

  #share(key: string): string {
    let name = this.#names.get(key);
    if (name === undefined) {
      name = `shared.${key
        .replace(/\.json#|\$defs/g, "")
        .match(/[\w-]+/g)
        ?.slice(-2)
        .join(".")}`;
      while ([...this.#names.values()].includes(name)) name += "_";
      this.#names.set(key, name);
      setMember(this.definitions, name, this.print(this.lookup(key)));
    }
    return name;
  }
}

/** Annotations beside a `$ref` overlay its target. Constraints beside it add to it, so they stay apart. */
function joined(target: Schema, siblings: SchemaObject): Schema {
  if (target === true) return siblings;
  if (Object.keys(siblings).length === 0) return target;
  const isBareRef = typeof target === "object" && Object.keys(target).join() === "$ref";
  // Ajv forgets what a `$ref` evaluated if a branching keyword sits beside it.
  const branches = ["oneOf", "anyOf", "if", "dependentSchemas"].some((keyword) => keyword in siblings);
  if (typeof target === "object" && (isBareRef ? !branches : !Object.keys(siblings).some(constrains))) {
    return { ...target, ...siblings };
  }
  const { oneOf, anyOf, if: condition, then, else: otherwise, dependentSchemas, ...own } = siblings;
  const apart = JSON.parse(
    JSON.stringify({ oneOf, anyOf, if: condition, then, else: otherwise, dependentSchemas }),
  );
  return { ...own, allOf: [target, ...(branches ? [apart] : []), ...(siblings.allOf ?? [])] };
}
