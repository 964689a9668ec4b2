import {
  type Document,
  declaredName,
  entryFor,
  extensionEntryFor,
  extensionPoints,
  isContainer,
  rootOf,
  type Site,
  shapesAt,
  type View,
} from "@ucp/core";
import { distinctViews, type SchemaViews } from "@ucp/core/internal/views/schema-views";
import type { ChangeCode } from "../codes.js";
import type { DocumentMatch } from "./documents.js";
import { changeAt, type Matches, type Reaches } from "./entry.js";

/** A capability, or one parent with one extension: something that has a schema for each of its views. */
interface Subject {
  readonly site: Site;
  readonly views: readonly View[];
  /** What this subject says of a view. */
  own(view: View): Site | undefined;
  /** What holds in a view where it says nothing. */
  inherited?(view: View): Site | undefined;
}

/** Compares the capabilities and extensions that have the same name, or that are the same document renamed. */
export function matchCapabilities({ pairs, removed, added }: DocumentMatch, reaches: Reaches): Matches {
  const matches: Matches = { entries: [], changes: [] };
  const note = (document: Document, code: ChangeCode, words: string): void => {
    const name = declaredName(document);
    if (name !== undefined) matches.changes.push(changeAt(rootOf(document), name, code, `${name} ${words}`));
  };
  for (const document of removed) note(document, "capability-removed", "is removed.");
  for (const document of added) note(document, "capability-added", "is new.");
  for (const [old, fresh] of pairs) {
    const name = declaredName(fresh);
    if (name !== declaredName(old)) {
      note(old, "capability-removed", name === undefined ? "is removed." : `is renamed to ${name}.`);
      if (declaredName(old) === undefined) note(fresh, "capability-added", "is new.");
    }
    if (name === undefined || declaredName(old) === undefined) continue;
    const [olds, news] = [subjectsOf(old, reaches.before), subjectsOf(fresh, reaches.after)];
    for (const parent of new Set([...olds.keys(), ...news.keys()])) {
      const [one, other] = [olds.get(parent), news.get(parent)];
      if (one && other) matchViews(name, parent || undefined, one, other, matches);
      else if (one)
        matches.changes.push(
          changeAt(one.site, name, "operation-removed", `${name} no longer extends ${parent}.`),
        );
      else if (other)
        matches.changes.push(changeAt(other.site, name, "operation-added", `${name} now extends ${parent}.`));
    }
  }
  // A change is told of its capability first, and only then of the extensions that inherit it.
  matches.entries.sort((left, right) => Number(!!left.parent) - Number(!!right.parent));
  return matches;
}

function matchViews(
  name: string,
  parent: string | undefined,
  before: Subject,
  after: Subject,
  { entries, changes }: Matches,
): void {
  const subject = parent === undefined ? name : `${name} on ${parent}`;
  for (const view of distinctViews([...before.views, ...after.views])) {
    const [old, fresh] = [before.own(view), after.own(view)];
    const [oldSite, newSite] = [old ?? before.inherited?.(view), fresh ?? after.inherited?.(view)];
    const words = `The ${view.op} ${view.direction} of ${subject}`;
    if (oldSite && newSite && (old || fresh))
      entries.push({ subject, parent, before: oldSite, after: newSite, view });
    else if (old) changes.push(changeAt(old, subject, "operation-removed", `${words} is removed.`, view));
    else if (fresh) changes.push(changeAt(fresh, subject, "operation-added", `${words} is new.`, view));
  }
}

/** The document itself under "", and its extension of each parent under that parent's name. */
function subjectsOf(document: Document, reach: SchemaViews): Map<string, Subject> {
  const { set } = reach;
  const root = rootOf(document);
  const points = extensionPoints(set, document);
  const subjects = new Map<string, Subject>();
  subjects.set("", {
    site: root,
    views: points.size > 0 && isContainer(document.value) ? [] : reach.sentOf(root),
    own: (view) => entryFor(root, view),
  });
  for (const [name, point] of points) {
    // Following the references loads a parent that comes from a shipped release.
    const reached = reach.from([point, ...shapesAt(point).map(({ site }) => site)]);
    const isParent = (one: Document): boolean => declaredName(one) === name;
    const found =
      [...reached.values()].map((site) => site.document).find(isParent) ?? set.documents.find(isParent);
    const parent = found && rootOf(found);
    const views = reach.viewsOf(parent && isContainer(found.value) ? parent : point);
    subjects.set(name, {
      site: point,
      views: parent ? reach.sentOf(parent, views) : views,
      own: (view) => (parent ? extensionEntryFor(set, point, parent, view) : entryFor(point, view)),
      inherited: (view) => parent && entryFor(parent, view),
    });
  }
  return subjects;
}
