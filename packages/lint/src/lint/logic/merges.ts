import {
  conjunctsOf,
  constrains,
  getMember,
  type Lookup,
  type Schema,
  type SchemaObject,
  type View,
} from "@ucp/core";

/** Several schemas that all apply to one value. */
export interface Merge {
  /** Bases come first, so each prefix is a schema by itself. */
  readonly parts: readonly SchemaObject[];
  readonly lookup: Lookup;
  readonly view: View | undefined;
}

/** Finds merges at every depth, and gives each one once. */
export class MergeFinder {
  readonly #ids = new Map<SchemaObject, number>();
  readonly #seen = new Set<string>();

  find(schemas: readonly Schema[], lookup: Lookup, view: View | undefined): Merge[] {
    const [first] = schemas;
    if (schemas.length === 1 && (typeof first !== "object" || !combines(first))) return [];
    const parts = (conjunctsOf({ allOf: [...schemas] }, lookup) || []).filter(hasOwnConstraint);
    const identity = parts.map((part) => this.#idOf(part)).join();
    if (parts.length < 2 || this.#seen.has(identity)) return [];
    this.#seen.add(identity);
    const names = new Set(parts.flatMap(({ properties = {} }) => Object.keys(properties)));
    const inner = [
      ...[...names].map((name) => parts.map(({ properties }) => getMember(properties, name))),
      parts.map(({ items }) => items),
      parts.map(({ additionalProperties }) => additionalProperties),
    ]
      .map((declarations) => declarations.filter((declaration) => declaration !== undefined))
      .filter((declarations) => declarations.length > 1);
    return [
      { parts, lookup, view },
      ...inner.flatMap((declarations) => this.find(declarations, lookup, view)),
    ];
  }

  #idOf(part: SchemaObject): number {
    const id = this.#ids.get(part) ?? this.#ids.size;
    this.#ids.set(part, id);
    return id;
  }
}

function combines(schema: SchemaObject): boolean {
  return schema.allOf !== undefined || (schema.$ref !== undefined && hasOwnConstraint(schema));
}

function hasOwnConstraint(schema: SchemaObject): boolean {
  return Object.keys(schema).some((key) => constrains(key) && key !== "$ref" && key !== "allOf");
}

/** A schema without its bases. */
export function ownKeywords({ $ref, allOf, ...own }: SchemaObject): SchemaObject {
  return own;
}
