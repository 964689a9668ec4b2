import { type Lookup, mapSubschemas, type Schema } from "../json-schema/schema.js";
import { type PrintedDefinition, reachOf } from "./definition.js";
import type { Formats } from "./explain/trace.js";

export interface JoinedSchema {
  readonly schema: Schema;
  readonly lookup: Lookup;
  referenceTo(root: PrintedDefinition): Schema;
  readonly formats: Formats;
  /** By reference, which is a definition's name, with underscores added if two folders use that name. */
  readonly definitions: ReadonlyMap<string, PrintedDefinition>;
}

/** The schema that all these definitions make together, with their marks. Each is parsed on first use. */
export function joinedSchema(roots: readonly PrintedDefinition[]): JoinedSchema {
  const definitions = new Map<string, PrintedDefinition>();
  const refs = new Map<PrintedDefinition | undefined, string>();
  for (const definition of roots.flatMap((root) => [...reachOf(root).values()])) {
    if (refs.has(definition)) continue;
    let ref = definition.name;
    while (definitions.has(ref)) ref += "_";
    definitions.set(ref, definition);
    refs.set(definition, ref);
  }
  const parse = ({ json, uses }: PrintedDefinition): Schema => {
    const used = uses?.() ?? [];
    const rewrite = (schema: Schema): Schema => {
      if (typeof schema === "boolean") return schema;
      const copy = mapSubschemas(schema, rewrite);
      const ref = refs.get(used.find(({ name }) => name === schema.$ref));
      return ref === undefined ? copy : { ...copy, $ref: ref };
    };
    return rewrite(JSON.parse(json));
  };
  const referenceTo = (root: PrintedDefinition): Schema => ({ $ref: refs.get(root) as string });
  return {
    schema: { allOf: roots.map(referenceTo) },
    referenceTo,
    lookup: remembered((ref) => parse(definitions.get(ref) as PrintedDefinition)),
    formats: Object.assign({}, ...[...definitions.values()].map(({ formats }) => formats)),
    definitions,
  };
}

/** Planners and printers know a schema by its identity, so a lookup must always give the same object. */
export function remembered(lookup: Lookup): Lookup {
  const found = new Map<string, Schema>();
  return (ref) => {
    const schema = found.get(ref) ?? lookup(ref);
    found.set(ref, schema);
    return schema;
  };
}
