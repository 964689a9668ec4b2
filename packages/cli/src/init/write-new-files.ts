import { closeSync, lstatSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DiagnosticError, errorDiagnostic, fileDiagnostic, type OutputFile } from "@ucp/core";

/** Writes all of the files or none, and never over one that exists. */
export function writeNewFiles(folder: string, files: readonly OutputFile[], mode?: number): void {
  const remedy = "Nothing was written. Choose another place with --out, or move this file away.";
  const taken = files.map(({ path }) => join(folder, path)).filter(exists);
  if (taken.length > 0) {
    throw new DiagnosticError(
      taken.map((file) => errorDiagnostic("file-exists", "This file already exists.", remedy, { file })),
    );
  }
  const created: string[] = [];
  for (const { path, text } of files) {
    const file = join(folder, path);
    try {
      create(file, text, created, mode);
    } catch (cause) {
      for (const made of created.reverse()) rmSync(made, { recursive: true, force: true });
      throw new DiagnosticError(fileDiagnostic("write", file, cause));
    }
  }
}

function create(file: string, text: string, created: string[], mode: number | undefined): void {
  const firstNewFolder = mkdirSync(dirname(file), { recursive: true });
  if (firstNewFolder !== undefined) created.push(firstNewFolder);
  const descriptor = openSync(file, "wx", mode);
  created.push(file);
  try {
    writeFileSync(descriptor, text);
  } finally {
    closeSync(descriptor);
  }
}

/** Unlike `existsSync`, this also sees a link that points nowhere. */
function exists(file: string): boolean {
  try {
    return lstatSync(file) !== undefined;
  } catch {
    return false;
  }
}
