import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import {
  type Diagnostic,
  DiagnosticError,
  errorDiagnostic,
  fileDiagnostic,
  OUTPUT_MANIFEST,
} from "@ucp/core";
import { holdSignals } from "./signals.js";

const STAGING = ".ucpc-staging";

/** Generated text, or the bytes of a copied file. */
export interface FolderFile {
  readonly path: string;
  readonly text: string | Buffer;
}

export interface OutputOptions {
  /** Limits the removal of earlier output to these top-level folders, and those such as `services.food`. The default is all of it. */
  scope?: readonly string[];
}

interface Plan {
  changed: FolderFile[];
  /** Written by an earlier run and no longer wanted. */
  obsolete: string[];
  earlier: Set<string>;
}

/** The paths that `writeOutput` would add, change or remove. */
export function staleFiles(
  folder: string,
  files: readonly FolderFile[],
  options: OutputOptions = {},
): string[] {
  const { changed, obsolete } = planOutput(folder, files, options);
  return [...changed.map(({ path }) => path), ...obsolete].sort();
}

/**
 * Brings a folder up to date. A manifest in it lists what this tool wrote, and nothing else is replaced or removed.
 * Every file is staged in full before the first is moved into place.
 */
export function writeOutput(folder: string, files: readonly FolderFile[], options: OutputOptions = {}): void {
  const { changed, obsolete, earlier } = planOutput(folder, files, options);
  const conflicts = changed.flatMap(({ path }) => conflictAt(folder, path, earlier) ?? []);
  if (conflicts.length > 0) throw new DiagnosticError(conflicts);
  const owned = new Set([...earlier, ...files.map(({ path }) => path)]);
  const staging = join(folder, STAGING);
  const stage = (name: string, text: string | Buffer): string => {
    writeFileSync(join(staging, name), text);
    return join(staging, name);
  };
  holdSignals();
  try {
    mkdirSync(staging, { recursive: true });
    try {
      const moves = changed.map(
        ({ path, text }, index) => [stage(String(index), text), join(folder, path)] as const,
      );
      for (const [, target] of moves) mkdirSync(dirname(target), { recursive: true });
      // Old and new files are both listed while they move, so that a run that is killed can be run again.
      renameSync(stage("manifest", manifestText(owned)), join(folder, OUTPUT_MANIFEST));
      for (const [staged, target] of moves) renameSync(staged, target);
      for (const path of obsolete) removeWithEmptyFolders(folder, path);
      const kept = [...owned].filter((path) => existsSync(join(folder, path)));
      renameSync(stage("manifest", manifestText(kept)), join(folder, OUTPUT_MANIFEST));
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("write", folder, cause));
  }
}

function planOutput(folder: string, files: readonly FolderFile[], { scope }: OutputOptions): Plan {
  const escaping = files.find(({ path }) => !staysInside(path));
  if (escaping) throw new Error(`The output path ${escaping.path} leaves its folder`);
  const earlier = readManifest(folder);
  const wanted = new Set(files.map(({ path }) => path));
  const inScope = (path: string): boolean =>
    scope?.some((top) => path.startsWith(`${top}/`) || path.startsWith(`${top}.`)) ?? true;
  // A checkout on Windows may have turned line ends into CRLF, which is no change.
  const isCurrent = ({ path, text }: FolderFile): boolean => {
    if (typeof text !== "string") return readBytes(join(folder, path))?.equals(text) ?? false;
    const found = readText(join(folder, path));
    return found === text || found?.replaceAll("\r\n", "\n") === text;
  };
  return {
    changed: files.filter((file) => !isCurrent(file)),
    obsolete: [...earlier].filter(
      (path) => !wanted.has(path) && inScope(path) && readText(join(folder, path)) !== undefined,
    ),
    earlier,
  };
}

function conflictAt(folder: string, path: string, earlier: ReadonlySet<string>): Diagnostic | undefined {
  const file = join(folder, path);
  if (!existsSync(file) || (earlier.has(path) && !lstatSync(file).isDirectory())) return undefined;
  const remedy = "Move it away, or choose another folder with --out.";
  return errorDiagnostic("file-error", "This would be overwritten, but ucpc did not write it.", remedy, {
    file,
  });
}

function staysInside(path: string): boolean {
  return path.split(/[/\\]/).every((part) => part !== "" && part !== "..");
}

function readText(file: string): string | undefined {
  return readBytes(file)?.toString("utf8");
}

function readBytes(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function readManifest(folder: string): Set<string> {
  try {
    const { files }: { files: string[] } = JSON.parse(readFileSync(join(folder, OUTPUT_MANIFEST), "utf8"));
    return new Set(files.filter(staysInside));
  } catch {
    // Without a readable manifest no file counts as ours, which is the safe side.
    return new Set();
  }
}

function manifestText(paths: Iterable<string>): string {
  return `${JSON.stringify({ version: 1, files: [...paths].sort() }, null, 2)}\n`;
}

function removeWithEmptyFolders(folder: string, path: string): void {
  rmSync(join(folder, path));
  for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
    if (readdirSync(join(folder, parent)).length > 0) return;
    rmdirSync(join(folder, parent));
  }
}
