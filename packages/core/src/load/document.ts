import { appendPointer, valueAtPointer } from "@ucp/protocol/json/pointer";
import { isObject, type Json } from "@ucp/protocol/json/value";
import {
  constrains,
  isSchema,
  isSchemaObject,
  KEYWORD_KINDS,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import type { Place } from "../diagnostics/diagnostic.js";
import { type PlaceTarget, placeAtPointer } from "./locate.js";

export type DocumentKind = "schema" | "openapi" | "openrpc" | "data";

export interface Document {
  /** An absolute path, a URL, or the name of a document held in memory. */
  readonly file: string;
  /** The folder that `path` starts from. A document that is not on disk has none. */
  readonly root?: string;
  /** Unique in its set, with forward slashes: `schemas/shopping/checkout.json`. */
  readonly path: string;
  readonly text: string;
  readonly value: Json;
  readonly kind: DocumentKind;
  readonly id?: string;
  /** Set on the documents of a shipped release. */
  readonly release?: string;
}

/** A node in a document. */
export interface Site {
  readonly document: Document;
  readonly pointer: string;
}

/** The name of a site within its set: `schemas/shopping/discount.json#/$defs/allocation`. */
export function keyOf({ document, pointer }: Site): string {
  return `${document.path}#${pointer}`;
}

export function rootOf(document: Document): Site {
  return { document, pointer: "" };
}

export function childOf(site: Site, ...steps: readonly (string | number)[]): Site {
  return { document: site.document, pointer: appendPointer(site.pointer, ...steps) };
}

export function valueAt({ document, pointer }: Site): Json | undefined {
  return valueAtPointer(document.value, pointer);
}

export function placeOf({ document, pointer }: Site, target?: PlaceTarget): Place {
  return placeAtPointer(document, pointer, target);
}

export function kindOf(value: Json): DocumentKind {
  if (!isObject(value)) return typeof value === "boolean" ? "schema" : "data";
  if ("openapi" in value) return "openapi";
  if ("openrpc" in value) return "openrpc";
  if ("$id" in value || "$defs" in value || "definitions" in value) return "schema";
  if (typeof value.$schema === "string") return value.$schema.includes("json-schema.org") ? "schema" : "data";
  // A package.json or a payload may have a `type` too.
  const typed = /^(null|boolean|integer|number|string|array|object)(,|$)/.test(
    JSON.stringify(value.type ?? 0).replace(/["[\]]/g, ""),
  );
  const keywords = Object.keys(value).filter((key) => key !== "type" && constrains(key));
  if (typed || Object.keys(value).length === 0) return "schema";
  // So may it have `items` or `format`, but then beside members that no schema has.
  const hasForeign = Object.keys(value).some((key) => !KEYWORD_KINDS.has(key) && !OWN_MEMBER.test(key));
  return keywords.some((key) => !hasForeign || holdsSchemas(key, value[key])) ? "schema" : "data";
}

const OWN_MEMBER = /^(name$|version$|requires$|ucp_|x-|\$)/;

function holdsSchemas(keyword: string, value: Json | undefined): boolean {
  const kind = KEYWORD_KINDS.get(keyword);
  if (kind === "schemaMap") return isObject(value) && Object.values(value).some(isObject);
  if (kind === "schema") return isObject(value) && Object.keys(value).some(constrains);
  if (keyword === "required" || keyword === "enum" || kind === "schemaList") return Array.isArray(value);
  return keyword === "$ref";
}

/** A `$defs` entry that only groups schemas, as `{"business_schema": …, "platform_schema": …}` does. */
export function isNamespace(value: unknown): value is SchemaObject {
  if (!isObject(value)) return false;
  const keys = Object.keys(value);
  if (keys.some((key) => constrains(key) || key === "$defs")) return false;
  return keys.some((key) => isNamespaceMember(key, value[key]));
}

function isNamespaceMember(key: string, value: unknown): boolean {
  return isObject(value) && !KEYWORD_KINDS.has(key) && !/^(ucp_|x-)/.test(key);
}

/** The schemas under a node's `$defs`, looking through namespaces but not into nested `$defs`. */
export function definitionsAt(site: Site, value: unknown = valueAt(site)): Site[] {
  if (!isSchemaObject(value)) return [];
  return ["$defs", "definitions"].flatMap((keyword) => {
    const entries = value[keyword];
    return isObject(entries) ? groupedSchemas(childOf(site, keyword), Object.entries(entries)) : [];
  });
}

function groupedSchemas(group: Site, entries: [string, unknown][]): Site[] {
  return entries.flatMap(([name, value]) => {
    const site = childOf(group, name);
    if (!isNamespace(value)) return isSchema(value) ? [site] : [];
    return groupedSchemas(
      site,
      Object.entries(value).filter(([key, member]) => isNamespaceMember(key, member)),
    );
  });
}

/** A schema whose bodies all live under `$defs`, so that it says nothing by itself. */
export function isContainer(value: unknown): boolean {
  if (!isObject(value) || !(isObject(value.$defs) || isObject(value.definitions))) return false;
  return Object.keys(value).every((key) => !constrains(key) || (key === "type" && value.type === "object"));
}
