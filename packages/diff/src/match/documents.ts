import { type Document, declaredName, lastSegment, type SchemaSet, splitVersion } from "@ucp/core";
import { matchBy, type Sets } from "./entry.js";

export type DocumentMatch = ReturnType<typeof matchBy<Document>>;

/** The set's documents, without those of a shipped release that it only refers to. */
export function ownDocuments({ documents }: SchemaSet): Document[] {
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
  return matchBy(olds, news, [
    declaredName,
    identifierOf,
    ({ path }) => path,
    fileName,
    (document) => lastSegment(declaredName(document) ?? "") || undefined,
    ({ text }) => text,
    () => (isAlone ? "" : undefined),
  ]);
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
