import { conjunctsOf } from "@ucp/core";
import { constrains, type Lookup, type Schema, type SchemaObject } from "@ucp/standalone/json-schema/schema";

/** All that applies to one value through `$ref` and `allOf`. */
export interface Parts {
  readonly parts: readonly SchemaObject[];
  readonly required: readonly string[];
  /** An object or an array that is valid if its members are, and if the required ones are there. */
  readonly isPlain: boolean;
}

interface Entry {
  readonly next: WeakMap<SchemaObject, Entry>;
  found?: Parts | false;
}

const PLAIN = ["type", "properties", "additionalProperties", "required", "items", "$ref", "allOf"];
const roots = new WeakMap<Lookup, Entry>();

/** `false` if nothing can satisfy the schemas. The same lists come up in every sample, so the answers are kept. */
export function partsOf(schemas: readonly Schema[], lookup: Lookup): Parts | false {
  let entry: Entry = roots.get(lookup) ?? { next: new WeakMap() };
  roots.set(lookup, entry);
  for (const schema of schemas) {
    if (schema === false) return false;
    if (schema === true) continue;
    const next: Entry = entry.next.get(schema) ?? { next: new WeakMap() };
    entry.next.set(schema, next);
    entry = next;
  }
  entry.found ??= describe(conjunctsOf({ allOf: [...schemas] }, lookup));
  return entry.found;
}

function describe(conjuncts: SchemaObject[] | false): Parts | false {
  if (!conjuncts) return false;
  const parts = conjuncts.slice(0, -1);
  const types = [...new Set(parts.flatMap((part) => part.type ?? []))].join();
  const keywords = parts.flatMap((part) => Object.keys(part).filter(constrains));
  const isPlain = (types === "object" || types === "array") && keywords.every((one) => PLAIN.includes(one));
  return { parts, required: parts.flatMap((part) => part.required ?? []), isPlain };
}
