import {
  type Document,
  declaredName,
  definitionsAt,
  lastSegment,
  rootOf,
  type SchemaSet,
  splitVersion,
  valueAt,
} from "@ucp/core";
import { matchBy, type Sets } from "./entry.js";
import { fieldNamesIn, matchByFields } from "./likeness.js";

export type DocumentMatch = ReturnType<typeof matchBy<Document>>;

/** The set's documents, without those of a shipped release that it only refers to. */
function ownDocuments({ documents }: SchemaSet): Document[] {
  return documents.filter(({ release }) => release === undefined || documents[0]?.release !== undefined);
}

/** A document's `$id`, which a release's published copy has with the date in it. */
export function identifierOf({ id }: Document): string | undefined {
  return id === undefined ? undefined : splitVersion(id).unversioned.replace(/#$/, "");
}

/** Finds each old document in the new set, even if it has moved. */
export function matchDocuments({ before, after }: Sets): DocumentMatch {
  const [olds, news] = [ownDocuments(before), ownDocuments(after)];
  const fileName = ({ path }: Document): string => path.slice(path.lastIndexOf("/") + 1);
  const isAlone = olds.length === 1 && news.length === 1;
  const { pairs, removed, added } = matchBy(olds, news, [
    declaredName,
    identifierOf,
    ({ path }) => path,
    fileName,
    (document) => lastSegment(declaredName(document) ?? "") || undefined,
    ({ text }) => text,
    (document) => (isPlainSchema(document) ? identifierOf(document)?.replace(/^.*\//, "") : undefined),
    () => (isAlone ? "" : undefined),
  ]);
  const edited = matchByFields(removed.filter(isPlainSchema), added.filter(isPlainSchema), fieldsOf);
  const successors = new Set(edited.values());
  return {
    pairs: new Map([...pairs, ...edited]),
    removed: removed.filter((document) => !edited.has(document)),
    added: added.filter((document) => !successors.has(document)),
  };
}

/** A capability is known by its name, however like another it is. */
function isPlainSchema(document: Document): boolean {
  return document.kind === "schema" && declaredName(document) === undefined;
}

function fieldsOf(document: Document): Set<string> {
  const names = fieldNamesIn(document.value);
  for (const site of definitionsAt(rootOf(document))) fieldNamesIn(valueAt(site), names);
  return names;
}

/** The new document that best stands in for a removed one: one that referred to it, or else its nearest neighbour. */
export function standInFor(removed: Document, { pairs, added }: DocumentMatch): Document | undefined {
  const steps = removed.path.split("/");
  const mention = new RegExp(`["'/ ]${steps.at(-1)?.replace(/\W/g, "\\$&")}`);
  const user = [...pairs].find(([old]) => mention.test(old.text));
  const nearness = ({ path }: Document): number =>
    path.split("/").findIndex((step, index) => step !== steps[index]);
  return (
    user?.[1] ?? [...pairs.values(), ...added].sort((left, right) => nearness(right) - nearness(left))[0]
  );
}

/** Whether any title, description or example differs. Where the words stand does not count. */
export function proseDiffers({ before, after }: Sets): boolean {
  const [old, fresh] = [proseOf(before), proseOf(after)];
  return old.size !== fresh.size || [...old].some((text) => !fresh.has(text));
}

function proseOf(set: SchemaSet): Set<string> {
  const prose = new Set<string>();
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    for (const [key, member] of Object.entries(value)) {
      if (typeof member === "string" && /^(title|description|summary)$/.test(key)) prose.add(member);
      else if (key === "examples" && Array.isArray(member)) prose.add(JSON.stringify(member));
      else visit(member);
    }
  };
  for (const { kind, value } of ownDocuments(set)) if (kind !== "data") visit(value);
  return prose;
}
