import { getMember } from "@ucp/protocol/json/value";
import {
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { childOf, valueAt } from "../load/document.js";
import { conjunctsOf } from "../normalize/flatten.js";
import { originOf, withOrigin } from "../project/origin.js";
import type { View } from "../project/view.js";

const FLAGS = { request: "readOnly", response: "writeOnly" } as const;
/** Under these keywords a schema speaks of the same object, and every part of it must hold. */
const SAME_OBJECT = new Set(["allOf", "then", "else"]);

const derived = new WeakMap<Lookup, Lookup>();

/**
 * A view in which `readOnly` fields are omitted from requests, and `writeOnly` fields from responses.
 * Validators and types take both words as mere annotations, so a `Projection` keeps such fields.
 */
export function withoutOneWayFields(lookup: Lookup, view: View): Lookup {
  const sent = derived.get(lookup) ?? derive(lookup, view);
  derived.set(lookup, sent);
  return sent;
}

function derive(lookup: Lookup, view: View): Lookup {
  const known = new Map<string, Schema>();

  const isOneWay = (holder: SchemaObject, name: string): boolean =>
    (conjunctsOf(getMember(holder.properties, name) ?? true, lookup) || []).some(
      (part) => part[FLAGS[view.direction]] === true,
    ) && !isRuled(holder, name, view);

  const oneWayIn = (schema: Schema): string[] =>
    (conjunctsOf(schema, lookup) || []).flatMap((part) =>
      Object.keys(part.properties ?? {}).filter((name) => isOneWay(part, name)),
    );

  /** Whether a shared base would keep a field that only this use of it makes one-way. */
  const keepsAny = (base: Schema, names: readonly string[]): boolean => {
    const own = oneWayIn(base);
    const mentions = (name: string) => (part: SchemaObject) =>
      part.required?.includes(name) || getMember(part.properties, name) !== undefined;
    return names.some(
      (name) => !own.includes(name) && (conjunctsOf(base, lookup) || []).some(mentions(name)),
    );
  };

  const strip = (schema: Schema, inherited: readonly string[], inlining: readonly string[]): Schema => {
    if (typeof schema === "boolean") return schema;
    const names = [...inherited, ...oneWayIn(schema)];
    const copy = mapSubschemas(schema, (inner, [keyword]) =>
      strip(inner, SAME_OBJECT.has(keyword) ? names : [], inlining),
    );
    if (names.length > 0) omit(copy, names);
    const { $ref } = copy;
    if ($ref !== undefined && names.length > 0 && !inlining.includes($ref) && keepsAny(lookup($ref), names)) {
      copy.allOf = [strip(lookup($ref), names, [...inlining, $ref]), ...(copy.allOf ?? [])];
      delete copy.$ref;
    }
    return withOrigin(copy, originOf(schema));
  };

  return (key) => {
    const schema = known.get(key) ?? strip(lookup(key), [], [key]);
    known.set(key, schema);
    return schema;
  };
}

/** An annotation that speaks of this view has the last word. */
function isRuled(holder: SchemaObject, name: string, { direction, op }: View): boolean {
  const site = originOf(holder);
  const annotation = site && valueAt(childOf(site, "properties", name, `ucp_${direction}`));
  if (typeof annotation !== "object" || annotation === null) return annotation !== undefined;
  return Object.hasOwn(annotation, op) || Object.hasOwn(annotation, "transition");
}

function omit(schema: SchemaObject, names: readonly string[]): void {
  const fields = Object.entries(schema.properties ?? {});
  const omitted = fields.map(([name]) => name).filter((name) => names.includes(name));
  if (omitted.length > 0) {
    schema.properties = Object.fromEntries(fields.filter(([name]) => !omitted.includes(name)));
    schema["x-ucp-omitted"] = [...(schema["x-ucp-omitted"] ?? []), ...omitted];
  }
  const required = schema.required?.filter((name) => !names.includes(name)) ?? [];
  if (required.length > 0) schema.required = required;
  else delete schema.required;
}
