import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DiagnosticError, fileDiagnostic } from "@ucp/core";

export { staleFiles, writeOutput } from "./output-folder.js";

/** Replaces a file in one step, so that a reader sees the old text or the new and never a part. */
export function writeFileAtomically(file: string, content: string | Uint8Array, mode?: number): void {
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  let drafted = false;
  try {
    mkdirSync(dirname(file), { recursive: true });
    drafted = true;
    writeFileSync(draft, content, { mode });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, file);
  } catch (cause) {
    if (drafted) rmSync(draft, { force: true });
    throw new DiagnosticError(fileDiagnostic("write", file, cause));
  }
}
