import {
  childOf,
  type Document,
  declaredName,
  definitionsAt,
  isContainer,
  keyOf,
  parsePointer,
  RESPONSE,
  requestView,
  rootOf,
  type Site,
  type View,
  valueAt,
  viewOfShape,
} from "@ucp/core";
import { distinctViews, type SchemaViews } from "@ucp/core/internal/views/schema-views";
import type { Change } from "../change.js";
import { type DocumentMatch, identifierOf } from "./documents.js";
import { addressOf, changeAt, type Entry, groupBy, type Matches, type Reaches } from "./entry.js";
import { fieldNamesIn, matchByFields } from "./likeness.js";

type SitePair = readonly [before: Site, after: Site];

export interface NamedContext {
  readonly documents: DocumentMatch;
  readonly reaches: Reaches;
  /** The payloads of capabilities and methods. */
  readonly entries: readonly Entry[];
  isSame(before: Site, after: Site): boolean;
}

/**
 * Matches files and `$defs` by address, which is what extension authors rely on.
 * One that no capability or method leads to, such as a profile, is a payload of its own.
 */
export function matchNamedSchemas(context: NamedContext): Matches {
  const { documents, reaches } = context;
  const pairs: SitePair[] = [];
  const removed = documents.removed.flatMap(namedSites);
  const added = documents.added.flatMap(namedSites);
  const changes: Change[] = [];
  for (const [old, fresh] of documents.pairs) {
    const news = new Map(namedSites(fresh).map((site) => [site.pointer, site]));
    for (const site of namedSites(old)) {
      const partner = news.get(site.pointer);
      if (partner) pairs.push([site, partner]);
      else removed.push(site);
      news.delete(site.pointer);
    }
    added.push(...news.values());
    const isOnlyFile = documents.pairs.size === 1 && documents.removed.length + documents.added.length === 0;
    changes.push(...(old.kind === "schema" ? movedFile(old, fresh, isOnlyFile) : []));
  }
  const unclaimed = new Set(added);
  const byName = groupBy(added, nameOf);
  const byDocument = groupBy(added, ({ document }) => document.path);
  const successors = new Map<Site, Site>();
  for (const site of removed) {
    const neighbours = byDocument.get(documents.pairs.get(site.document)?.path ?? "") ?? [];
    const successor = [...(byName.get(nameOf(site)) ?? []), ...neighbours].find(
      (one) => unclaimed.has(one) && context.isSame(site, one),
    );
    if (successor && unclaimed.delete(successor)) successors.set(site, successor);
  }
  const orphans = removed.filter((site) => !successors.has(site) && !isPartOfRemovedWhole(site, documents));
  const newcomers = [...unclaimed].filter((site) => site.pointer !== "" || !declaredName(site.document));
  for (const [old, fresh] of matchByFields(orphans, newcomers, (site) => fieldNamesIn(valueAt(site)))) {
    unclaimed.delete(fresh);
    successors.set(old, fresh);
    pairs.push([old, fresh]);
  }
  for (const site of removed) {
    const successor = successors.get(site);
    if (!successor && isPartOfRemovedWhole(site, documents)) continue;
    const [code, event] = successor
      ? (["schema-moved", `is now ${addressOf(successor)}`] as const)
      : (["schema-removed", "is gone"] as const);
    changes.push(
      changeAt(site, addressOf(site), code, `${addressOf(site)} ${event}, so references to it break.`),
    );
  }
  const used = referredTo(
    [...context.entries.map(({ after }) => after), ...pairs.map(([, after]) => after), ...added],
    reaches.after,
  );
  for (const site of unclaimed) {
    if (used.has(keyOf(site)) || declaredName(site.document) !== undefined) continue;
    changes.push(changeAt(site, addressOf(site), "schema-added", `${addressOf(site)} is new.`));
  }
  const roots = [...documents.pairs].map(([old, fresh]): SitePair => [rootOf(old), rootOf(fresh)]);
  changes.push(
    ...[...roots.filter(([, fresh]) => isContainer(valueAt(fresh))), ...pairs].flatMap(deprecation),
  );
  return { entries: looseEntries(pairs, context), changes };
}

/** Told of the schema itself, because no field may hold it: a handler's credential is named only by extensions. */
function deprecation([old, fresh]: SitePair): Change[] {
  const site = childOf(fresh, "deprecated");
  if (valueAt(site) !== true || valueAt(childOf(old, "deprecated")) === true) return [];
  const subject = (fresh.pointer === "" && declaredName(fresh.document)) || addressOf(fresh);
  return [{ ...changeAt(fresh, subject, "deprecated", `${subject} is deprecated.`), site }];
}

function namedSites(document: Document): Site[] {
  const under = (site: Site): Site[] => [
    ...(isContainer(valueAt(site)) ? [] : [site]),
    ...definitionsAt(site).flatMap(under),
  ];
  return document.kind === "schema" ? under(rootOf(document)) : [];
}

function nameOf({ document, pointer }: Site): string {
  return parsePointer(pointer).at(-1) ?? document.path.replace(/^.*\/|\.\w+$/g, "");
}

/** The removal of a capability, or of a file's root, already speaks for its `$defs`. */
function isPartOfRemovedWhole({ document, pointer }: Site, { pairs }: DocumentMatch): boolean {
  if (pairs.has(document)) return false;
  return declaredName(document) !== undefined || (pointer !== "" && !isContainer(document.value));
}

function movedFile(old: Document, fresh: Document, isOnlyFile: boolean): Change[] {
  // Without a $id the path is the address. Two lone files are two versions, whatever they are called.
  const [from, to] =
    old.id === undefined ? [old.path, fresh.path] : [identifierOf(old), identifierOf(fresh) ?? fresh.path];
  if (from === to || (old.id === undefined && isOnlyFile)) return [];
  const site = { document: fresh, pointer: fresh.id === undefined ? "" : "/$id" };
  const message = `The address changed from ${from} to ${to}, so references to it break.`;
  return [{ ...changeAt(rootOf(fresh), fresh.path, "schema-moved", message), site }];
}

/** The keys that these sites lead to, each by way of another site. */
function referredTo(sites: readonly Site[], reach: SchemaViews): Map<string, Site> {
  return reach.from(
    sites.flatMap((site) => reach.mentionsAt(site).targets.filter((target) => keyOf(target) !== keyOf(site))),
  );
}

function looseEntries(pairs: readonly SitePair[], { entries, reaches }: NamedContext): Entry[] {
  const before = reaches.before.from(entries.map((entry) => entry.before));
  const after = reaches.after.from(entries.map((entry) => entry.after));
  const inner = referredTo(
    pairs.map(([, fresh]) => fresh),
    reaches.after,
  );
  // Outermost schemas go first, since they cover what they refer to.
  const ordered = pairs.toSorted(
    ([, left], [, right]) => Number(inner.has(keyOf(left))) - Number(inner.has(keyOf(right))),
  );
  return ordered.flatMap(([old, fresh]) => {
    if (before.has(keyOf(old)) && after.has(keyOf(fresh))) return [];
    reaches.before.from([old], before);
    reaches.after.from([fresh], after);
    const views =
      viewsByName(fresh) ?? distinctViews([...reaches.before.viewsOf(old), ...reaches.after.viewsOf(fresh)]);
    return views.map((view) => ({ subject: addressOf(fresh), before: old, after: fresh, view }));
  });
}

/** A `$defs` name may say who sends it. Any other schema is judged both as a request and as a response. */
function viewsByName({ pointer }: Site): View[] | undefined {
  const name = parsePointer(pointer).at(-1) ?? "";
  const shape = viewOfShape(name);
  if (shape) return [shape];
  if (/Response$|^(response_.*|business_)schema$/.test(name)) return [RESPONSE];
  return /Request$|^platform_schema$/.test(name)
    ? [requestView(/Update/.test(name) ? "update" : "create")]
    : undefined;
}
