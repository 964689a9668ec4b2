import {
  isSchemaObject,
  KEYWORD_KINDS,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { originOf } from "../project/origin.js";
import type { InlinerHooks } from "./inline-references.js";

/** Gives each schema of this document its own `$ref` text and identifiers back, dangling or not. */
export function asWritten({ document }: Site, addressable: ReadonlySet<string>): InlinerHooks {
  const sourceOf = (schema: SchemaObject): SchemaObject | undefined => {
    const origin = originOf(schema);
    return origin?.document === document ? (valueAt(origin) as SchemaObject) : undefined;
  };
  return {
    keptRef(key, holder) {
      const ref = sourceOf(holder)?.$ref;
      // A pointer to anything but a definition may lead to a field that this view leaves out.
      return ref?.startsWith("#/") && !addressable.has(key) ? undefined : ref;
    },
    finish(printed, projected) {
      const { $ref, $id, $anchor, allOf } = sourceOf(projected) ?? {};
      const isDangling =
        $ref !== undefined && projected.$ref === undefined && projected.allOf?.length === allOf?.length;
      return {
        ...($id !== undefined && { $id }),
        ...($anchor !== undefined && { $anchor }),
        ...(isDangling && { $ref }),
        ...printed,
      };
    },
  };
}

/** Reads schemas with their annotations, changing only what ties them to their own file. */
export function sourceLookup(set: SchemaSet): Lookup {
  const read = (site: Site, source: unknown): Schema => {
    if (!isSchemaObject(source)) return source !== false;
    const own = Object.entries(source).filter(([key]) =>
      KEYWORD_KINDS.has(key) ? KEYWORD_KINDS.get(key) !== "structure" : /^(ucp_|x-)/.test(key),
    );
    const { $ref, ...copy } = mapSubschemas(Object.fromEntries(own), (part, path) =>
      read(childOf(site, ...path), part),
    );
    const target = typeof $ref === "string" ? set.resolve(site, $ref) : undefined;
    return target ? { $ref: keyOf(target), ...copy } : copy;
  };
  return (key) => {
    const site = set.siteOf(key);
    return site ? read(site, valueAt(site)) : true;
  };
}
