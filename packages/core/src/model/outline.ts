import {
  basesOf,
  declaredName,
  extensionEntryFor,
  extensionPoints,
  lastSegment,
  shapesAt,
} from "../compose/capabilities.js";
import {
  type Document,
  definitionsAt,
  isContainer,
  keyOf,
  rootOf,
  type Site,
  valueAt,
} from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import type { View } from "../project/view.js";
import { camelCase, candidateNames } from "./names.js";

export interface ExtensionOutline {
  readonly name: string;
  readonly exportName: string;
  readonly document: Document;
  readonly points: ReadonlyMap<string, Site>;
}

/** What the documents declare, before any view is projected. */
export interface Outline {
  /** The schemas that get a name even if nothing refers to them. */
  readonly roots: readonly Site[];
  readonly capabilities: ReadonlyMap<string, Document>;
  readonly extensions: readonly ExtensionOutline[];
  /** The one view of each container shape, and of each schema built on one, by key. */
  readonly fixedViews: ReadonlyMap<string, View>;
}

export function outlineOf(set: SchemaSet, include: (document: Document) => boolean): Outline {
  const chosen = set.documents.filter((document) => document.kind === "schema" && include(document));
  const extensions = extensionsAmong(set, chosen);
  const extending = new Set(extensions.map(({ document }) => document));
  const points = extensions.flatMap((extension) => [...extension.points]);
  const roots = chosen.flatMap((document) => namedSchemasAt(rootOf(document)));
  // An extension's parent is needed even when it was only loaded because the extension refers to it.
  const parents = new Set(points.map(([parent]) => parent));
  for (const site of roots) basesOf(set, site);
  const wanted = new Set(chosen);
  const capabilities = new Map<string, Document>();
  for (const document of set.documents) {
    const name = declaredName(document);
    if (name === undefined || !(wanted.has(document) || parents.has(name)) || capabilities.has(name))
      continue;
    if (!extending.has(document) || !isContainer(document.value)) capabilities.set(name, document);
  }
  const containers = [...new Set([...chosen, ...capabilities.values()])].filter((one) => !extending.has(one));
  const shapes = containers.flatMap((document) => shapesAt(rootOf(document)));
  const fixedViews = new Map(shapes.map(({ site, view }) => [keyOf(site), view]));
  const unions = new Set<string>();
  for (const [name, point] of points) {
    const parent = capabilities.get(name);
    if (!parent) continue;
    if (!isContainer(parent.value)) roots.push(rootOf(parent));
    for (const { view, site } of shapesAt(rootOf(parent))) {
      const entry = extensionEntryFor(set, point, rootOf(parent), view);
      roots.push(site, ...(entry ? [entry] : []));
      if (entry) fixedViews.set(keyOf(entry), view);
      if (entry && entry !== point) unions.add(keyOf(point));
    }
  }
  for (const site of roots) {
    const inherited = basesOf(set, site).map((base) => fixedViews.get(keyOf(base)));
    const view = inherited.find((one) => one !== undefined);
    if (view && !fixedViews.has(keyOf(site))) fixedViews.set(keyOf(site), view);
  }
  return { roots: roots.filter((site) => !unions.has(keyOf(site))), capabilities, extensions, fixedViews };
}

function namedSchemasAt(site: Site): Site[] {
  return [...(isContainer(valueAt(site)) ? [] : [site]), ...definitionsAt(site).flatMap(namedSchemasAt)];
}

function extensionsAmong(set: SchemaSet, documents: readonly Document[]): ExtensionOutline[] {
  const taken = new Set<string>();
  return documents.flatMap((document) => {
    const points = extensionPoints(set, document);
    if (points.size === 0) return [];
    const name = declaredName(document) ?? camelCase(candidateNames(rootOf(document))[0] ?? "");
    let exportName = camelCase(lastSegment(name));
    if (taken.has(exportName)) exportName = camelCase(name);
    while (taken.has(exportName)) exportName += "_";
    taken.add(exportName);
    return [{ name, exportName, document, points }];
  });
}
