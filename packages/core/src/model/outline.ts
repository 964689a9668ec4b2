import { appendPointer } from "@ucp/protocol/json/pointer";
import { isObject } from "@ucp/protocol/json/value";
import { constrains } from "@ucp/standalone/json-schema/schema";
import {
  type Document,
  definitionsAt,
  isContainer,
  keyOf,
  rootOf,
  type Site,
  valueAt,
} from "../load/document.js";
import { isPublished } from "../load/published.js";
import type { SchemaSet } from "../load/schema-set.js";
import {
  basesOf,
  declaredName,
  extensionEntryFor,
  extensionPoints,
  lastSegment,
  shapesAt,
} from "../outline/capabilities.js";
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

export interface Selection {
  /** Starts from these capabilities and extensions only, and leaves out what they add to any other. */
  capabilities?: readonly string[];
}

export function outlineOf(set: SchemaSet, { capabilities: names }: Selection): Outline {
  const isActive = (name: string | undefined): boolean => names?.includes(name ?? "") ?? true;
  const chosen = set.documents.filter(
    (document) => document.kind === "schema" && isActive(declaredName(document)),
  );
  const extensions = extensionsAmong(set, chosen, isActive);
  const extending = new Set(extensions.map(({ document }) => document));
  const points = extensions.flatMap((extension) => [...extension.points]);
  const roots = names
    ? [
        ...chosen.flatMap((document) => ownSchemasOf(set, document)),
        ...points.flatMap(([, point]) => namedSchemasAt(point)),
      ]
    : chosen.flatMap((document) => namedSchemasAt(rootOf(document)));
  // An extension's parent is needed even when it was only loaded because the extension refers to it.
  const parents = new Set(points.map(([parent]) => parent));
  // Following the references loads those parents into the set.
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
  const value = valueAt(site);
  const onlyListsMethods = isObject(value) && "methods" in value && !Object.keys(value).some(constrains);
  return [
    ...(isContainer(value) || onlyListsMethods ? [] : [site]),
    ...definitionsAt(site).flatMap(namedSchemasAt),
  ];
}

/** A capability's own schemas and settings, without the definitions that serve its extension points. */
function ownSchemasOf(set: SchemaSet, document: Document): Site[] {
  const all = namedSchemasAt(rootOf(document));
  if (extensionPoints(set, document).size === 0) return all;
  const settings = appendPointer("", "$defs", declaredName(document) ?? "", "");
  return all.filter(({ pointer }) => pointer === "" || pointer.startsWith(settings));
}

function extensionsAmong(
  set: SchemaSet,
  documents: readonly Document[],
  isActive: (parent: string) => boolean,
): ExtensionOutline[] {
  const found = documents.flatMap((document) => {
    const points = new Map([...extensionPoints(set, document)].filter(([parent]) => isActive(parent)));
    const name = declaredName(document) ?? camelCase(candidateNames(rootOf(document))[0] ?? "");
    return points.size > 0 ? [{ name, exportName: camelCase(lastSegment(name)), document, points }] : [];
  });
  // An extension that is added to a set is the one that its author wants, so it keeps the short name.
  // Among the set's own, one that a release has keeps it.
  const turnOf = ({ document }: ExtensionOutline): number =>
    document.root === set.documents[0]?.root ? 2 - Number(isPublished(document)) : 0;
  const taken = new Set<string>();
  for (const extension of found.toSorted((left, right) => turnOf(left) - turnOf(right))) {
    if (taken.has(extension.exportName)) extension.exportName = camelCase(extension.name);
    while (taken.has(extension.exportName)) extension.exportName += "_";
    taken.add(extension.exportName);
  }
  return found;
}
