import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { loadSchemas, type SchemaSet } from "@ucp/core";
import { isVersion } from "@ucp/protocol/versions/releases";
import { GitTree, gitFault } from "./git-tree.js";

/** One side of a comparison. Close it when the report is printed. */
export interface Operand {
  readonly set: SchemaSet;
  /** How to show one of its files. A file of a git ref is shown as `ref:path`. */
  nameOf(file: string): string;
  /** The same without the ref, as a code host knows the file. */
  pathOf(file: string): string;
  close(): void;
}

/** Opens a folder or file, a shipped release, or `git-ref:path`. What exists on disk comes first. */
export function openOperand(text: string, release?: string): Operand {
  const onDisk = (set: SchemaSet): Operand => ({
    set,
    nameOf: (file) => file,
    pathOf: (file) => file,
    close() {},
  });
  if (existsSync(text)) return onDisk(loadSchemas({ source: text, release }));
  if (isVersion(text)) return onDisk(loadSchemas({ release: text }));
  const [, ref, path] = /^(?![a-z]:\\)([^:]+):(.*)$/is.exec(text) ?? [];
  if (ref === undefined || path === undefined) return onDisk(loadSchemas({ source: text, release }));
  return openTree(new GitTree(ref), path, release);
}

export function openTree(tree: GitTree, path: string, release?: string): Operand {
  const located = tree.locate(path);
  if (located === undefined) {
    const remedy = "Give the path from the top of the repository, as it was at that ref.";
    throw gitFault(`The git ref "${tree.ref}" has no JSON or YAML file at "${path}".`, remedy);
  }
  // References are followed on demand, so the copy has to outlive the loading.
  const folder = mkdtempSync(join(tmpdir(), "ucpc-diff-"));
  const close = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    tree.copy(located, folder);
    const pathOf = (file: string): string =>
      file.startsWith(folder) ? file.slice(folder.length + 1).replaceAll(sep, "/") : file;
    const nameOf = (file: string): string => (file.startsWith(folder) ? `${tree.ref}:${pathOf(file)}` : file);
    return { set: loadSchemas({ source: join(folder, located), release }), nameOf, pathOf, close };
  } catch (thrown) {
    close();
    throw thrown;
  }
}
