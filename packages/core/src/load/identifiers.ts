import { pathToFileURL } from "node:url";
import { forEachSubschema, isSchemaObject } from "@ucp/standalone/json-schema/schema";
import { childOf, type Document, definitionsAt, rootOf, type Site, valueAt } from "./document.js";

/** A schema with an address of its own: a document's root, or a subschema with a `$id`. */
export interface Resource {
  readonly site: Site;
  readonly uri: string;
  readonly anchors: Map<string, Site>;
  readonly dynamicAnchors: Set<string>;
}

/** Resolves a URI reference and drops its fragment. */
export function absoluteUri(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*$/s, "") : undefined;
}

/** The address that a document was read from. */
export function retrievalUri({ file, root }: Document): string {
  if (root !== undefined) return pathToFileURL(file).href;
  return absoluteUri(file, "memory:/") ?? "memory:/";
}

/** A document's resources, each before those that it encloses. */
export function resourcesOf(document: Document): Resource[] {
  const resources: Resource[] = [];
  const visit = (site: Site, value: unknown, outer: Resource | undefined): void => {
    const schema = isSchemaObject(value) ? value : {};
    let resource = outer;
    if (!resource || typeof schema.$id === "string") {
      const base = outer?.uri ?? retrievalUri(document);
      const uri = (typeof schema.$id === "string" && absoluteUri(schema.$id, base)) || base;
      resource = { site, uri, anchors: new Map(), dynamicAnchors: new Set() };
      resources.push(resource);
    }
    if (typeof schema.$anchor === "string") resource.anchors.set(schema.$anchor, site);
    if (typeof schema.$dynamicAnchor === "string") {
      resource.anchors.set(schema.$dynamicAnchor, site);
      resource.dynamicAnchors.add(schema.$dynamicAnchor);
    }
    if (!hasInnerIdentifiers) return;
    forEachSubschema(schema, (subschema, path) => visit(childOf(site, ...path), subschema, resource));
    for (const definition of definitionsAt(site, schema)) visit(definition, valueAt(definition), resource);
  };
  const mentions = document.text.match(/\$(id|anchor|dynamicAnchor)\b/g)?.length ?? 0;
  const hasInnerIdentifiers = mentions > (document.id === undefined ? 0 : 1);
  visit(rootOf(document), document.value, undefined);
  return resources;
}

const VERSION_SEGMENT = /^([a-z]+:\/\/[^/]+)\/(\d{4}-\d{2}-\d{2}|draft|latest)(?=\/)/;

/** Published URLs put the release first in the path, and source `$id`s leave it out. */
export function splitVersion(uri: string): { unversioned: string; version?: string } {
  const version = VERSION_SEGMENT.exec(uri)?.[2];
  const unversioned = uri.replace(VERSION_SEGMENT, "$1");
  return version && /^\d/.test(version) ? { unversioned, version } : { unversioned };
}

/** Text with a stray percent sign is taken as it is. */
