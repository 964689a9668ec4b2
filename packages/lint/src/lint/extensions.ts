import {
  type Document,
  declaredName,
  entryFor,
  extensionEntryFor,
  extensionPoints,
  isContainer,
  rootOf,
  type SchemaSet,
  type Site,
  type View,
  valueAt,
} from "@ucp/core";
import type { Views } from "./views.js";

/** The definition through which one document extends one capability. */
export interface Extension {
  readonly parentName: string;
  readonly parent: Site | undefined;
  readonly point: Site;
}

/** One view of a capability, and what each extension adds to it. */
export interface Composition {
  readonly view: View;
  readonly base: Site;
  readonly additions: readonly Site[];
}

export function extensionsIn(set: SchemaSet, documents: readonly Document[]): Extension[] {
  const points = documents.flatMap((document) => [...extensionPoints(set, document)]);
  const byName = new Map(set.documents.toReversed().map((document) => [declaredName(document), document]));
  return points.map(([parentName, point]) => {
    const parent = byName.get(parentName);
    return { parentName, point, parent: parent && rootOf(parent) };
  });
}

export function compositionsOf(
  set: SchemaSet,
  extensions: readonly Extension[],
  { shared, all }: Views,
): Composition[] {
  const pointsByParent = new Map<Document, Site[]>();
  for (const { parent, point } of extensions) {
    if (parent) pointsByParent.set(parent.document, [...(pointsByParent.get(parent.document) ?? []), point]);
  }
  return [...pointsByParent].flatMap(([document, points]) => {
    const parent = rootOf(document);
    const parentViews = isContainer(valueAt(parent)) ? shared.viewsOf(parent) : shared.sentOf(parent, all);
    return parentViews.flatMap((view) => {
      const base = entryFor(parent, view);
      const additions = points.flatMap((point) => extensionEntryFor(set, point, parent, view) ?? []);
      return base ? [{ view, base, additions }] : [];
    });
  });
}
