import { dirname, sep } from "node:path";
import { type Document, releaseNamedBy, splitVersion } from "@ucp/core";

/**
 * The folders under `root` that are schema sets of their own, such as the releases in a folder of releases.
 * The subfolders of a folder are, when two of them hold mostly the same `$id`s or build on different releases.
 */
export function separateFolders(root: string, documents: readonly Document[]): string[] {
  const children = new Map<string, Document[]>();
  const prefix = root.endsWith(sep) ? root : root + sep;
  for (const document of documents) {
    const end = document.file.indexOf(sep, prefix.length);
    if (end < 0) continue;
    const folder = document.file.slice(0, end);
    const siblings = children.get(folder) ?? [];
    siblings.push(document);
    children.set(folder, siblings);
  }
  const groups = [...children.values()];
  const separate =
    groups.length > 1 && (repeatIds(groups) || differInRelease(groups)) ? [...children.keys()] : [];
  return [...separate, ...[...children].flatMap(([folder, inside]) => separateFolders(folder, inside))];
}

/** The nearest of `folders` that holds a file. */
export function folderOf(file: string, folders: ReadonlySet<string>): string | undefined {
  const folder = dirname(file);
  return folders.has(folder) ? folder : folder === file ? undefined : folderOf(folder, folders);
}

/** A file that was copied and kept its `$id` is a mistake to report, and no reason to split. */
function repeatIds(groups: readonly Document[][]): boolean {
  const idSets = groups.map(
    (group) => new Set(group.flatMap(({ id }) => (id ? splitVersion(id).unversioned : []))),
  );
  const holders = new Map<string, number>();
  for (const ids of idSets) for (const id of ids) holders.set(id, (holders.get(id) ?? 0) + 1);
  const repeated = (ids: Set<string>): number => [...ids].filter((id) => holders.get(id) !== 1).length;
  return idSets.filter((ids) => ids.size > 0 && repeated(ids) * 2 > ids.size).length > 1;
}

function differInRelease(groups: readonly Document[][]): boolean {
  return new Set(groups.flatMap((group) => releaseNamedBy(group) ?? [])).size > 1;
}
