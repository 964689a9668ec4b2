import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import {
  DiagnosticError,
  type Document,
  errorDiagnostic,
  fileDiagnostic,
  listFiles,
  SchemaSet,
  shippedResolver,
} from "@ucp/core";
import { isStrayFile } from "@ucp/core/internal/load/strays";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import type { AnalysisOptions } from "./analysis.js";
import { isProfile } from "./profiles.js";
import { folderOf, separateFolders } from "./sets.js";

/** Files that are linted together. Those that do not parse have no document. */
export interface LoadedSet {
  readonly set: SchemaSet;
  readonly files: readonly string[];
  readonly documents: readonly Document[];
  /** Those of `files` that do not parse and are plainly no schema, and that no schema names. */
  readonly strays: readonly string[];
}

/** Reads a file, or a folder as one or more sets. `edited` holds texts to read in place of those on disk. */
export function loadSets(
  path: string,
  { release, compatible }: AnalysisOptions,
  edited?: ReadonlyMap<string, string>,
): LoadedSet[] {
  let strays = new Set<string>();
  const load = (root: string, files: readonly string[]): LoadedSet => {
    const set = new SchemaSet({ findMissing: shippedResolver(release), edited });
    const documents = files.flatMap((file) => (strays.has(file) ? [] : (set.addFile(file, { root }) ?? [])));
    return { set, files, documents, strays: files.filter((file) => strays.has(file)) };
  };
  const root = resolve(path);
  const files = filesIn(path, compatible);
  if (!files) return [load(dirname(root), [root])];
  let whole = load(root, files);
  if (!compatible) strays = new Set(straysIn(whole));
  if (strays.size > 0) whole = load(root, files);
  const isSchemaless = whole.documents.every(isPlainData);
  if (!compatible && isSchemaless && whole.documents.length + strays.size === files.length) {
    const remedy = "Name a folder that holds JSON Schema, OpenAPI or OpenRPC files.";
    throw new DiagnosticError(
      errorDiagnostic("no-schemas", "No schema was found here.", remedy, { file: path }),
    );
  }
  const folders = new Set(separateFolders(root, whole.documents));
  if (folders.size === 0) return [whole];
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const folder = folderOf(file, folders) ?? root;
    const group = groups.get(folder) ?? [];
    group.push(file);
    groups.set(folder, group);
  }
  return [...groups].map(([folder, group]) => load(folder, group));
}

function straysIn({ set, files, documents }: LoadedSet): string[] {
  const isNamed = (file: string): boolean =>
    documents.some(({ kind, text }) => kind !== "data" && text.includes(basename(file)));
  const faultsIn = (file: string) => set.diagnostics.filter(({ place }) => place?.file === file);
  return files.filter(
    (file) =>
      set.isBroken(file) && !isProfilePath(file) && !isNamed(file) && isStrayFile(file, faultsIn(file)),
  );
}

export function isPlainData(document: Document): boolean {
  return document.kind === "data" && !isProfile(document);
}

/** Nothing if the path is a file. */
function filesIn(path: string, compatible = false): string[] | undefined {
  const pattern = compatible ? /\.json$/ : undefined;
  try {
    return statSync(path).isDirectory() ? listFiles(resolve(path), pattern, !compatible) : undefined;
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("read", (cause as NodeJS.ErrnoException).path ?? path, cause));
  }
}
