import { posix } from "node:path";
import { type Document, isObject, type Model, type SchemaSet } from "@ucp/core";
import { OPERATIONS } from "@ucp/protocol/messages/operations";
import { fail } from "./page.js";

function stemOf(path: string): string {
  return path.replace(/\.(json|ya?ml)$/i, "");
}

/** Whether a page's name for a file, such as `types/buyer` or `../common/link`, is the end of its path. */
export function answersTo({ path }: Document, name: string): boolean {
  return `/${stemOf(path)}`.endsWith(`/${posix.normalize(stemOf(name)).replace(/^(\.{0,2}\/)+/, "")}`);
}

/** Every name that these documents answer to, in the style of `like`, for suggestions. */
export function namesOf(documents: readonly Document[], like: string): string[] {
  return documents.flatMap(({ path }) => {
    const steps = (stemOf(like) === like ? stemOf(path) : path).split("/");
    return steps.map((_, index) => steps.slice(index).join("/")).reverse();
  });
}

export function schemaDocuments(set: SchemaSet): Document[] {
  return set.documents.filter(({ kind }) => kind === "schema");
}

/** Of several files with one name: the one whose folders `hint` mentions, and then the least deep. */
export function chooseDocument(matches: readonly Document[], name: string, hint = ""): Document | undefined {
  const mentioned = new Set(hint.split("/"));
  const ranked = matches.map((document) => {
    const folders = document.path.split("/").slice(0, -1);
    return { document, depth: folders.length, hits: folders.filter((one) => mentioned.has(one)).length };
  });
  const [best, next] = ranked.sort((left, right) => right.hits - left.hits || left.depth - right.depth);
  if (best && next && best.hits === next.hits && best.depth === next.depth) {
    const message = `"${name}" could be ${best.document.path} or ${next.document.path}.`;
    fail("ambiguous-name", message, "Write more of its path.");
  }
  return best?.document;
}

/** The files that only extend others. A capability may extend another and still stand by itself. */
export function extensionDocuments({ capabilities, extensions }: Model): Set<Document> {
  const standing = new Set(
    capabilities.flatMap(({ document, shapes }) => (shapes.length > 0 ? [document] : [])),
  );
  return new Set(extensions.map(({ document }) => document).filter((document) => !standing.has(document)));
}

/** The operations that the schemas know, and those that every capability has. */
export function operationsOf(model: Model): string[] {
  const named = [...model.definitions.values()].flatMap(({ view }) => view?.op ?? []);
  return [...new Set([...OPERATIONS, "cancel", ...named])];
}

/** The release that a set belongs to: as shipped, as its schemas declare, or as its folder is named. */
export function versionOf({ documents }: SchemaSet): string | undefined {
  const root = documents[0]?.root;
  const candidates = [
    ...documents.map(({ release }) => release),
    ...documents.flatMap((one) =>
      one.root === root && isObject(one.value) ? [one.value.version, one.id] : [],
    ),
    ...(root?.split(/[/\\]/).reverse() ?? []),
  ];
  return candidates.flatMap((one) => /(?<=^|\/)\d{4}-\d\d-\d\d(?=$|\/)/.exec(String(one)) ?? [])[0];
}
