import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { DiagnosticError, errorDiagnostic, fileDiagnostic } from "@ucp/core";
import { holdSignals } from "../support/signals.js";

/** Lists what the last build put in the folder, so that the next removes only that. */
const MANIFEST = ".ucpc-site.json";

function filesUnder(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/** The files of an earlier site. Throws if the folder holds something else. */
export function earlierSite(out: string): string[] {
  if (!existsSync(out) || (statSync(out).isDirectory() && readdirSync(out).length === 0)) return [];
  try {
    const { version, files } = JSON.parse(readFileSync(join(out, MANIFEST), "utf8"));
    if (version === 1) return filesUnder(out).filter((file) => files.includes(file));
  } catch {
    // Without a manifest, nothing in the folder is ours.
  }
  const remedy = "Remove it, or choose another folder with --out.";
  throw new DiagnosticError(
    errorDiagnostic("usage", "This folder is not empty, and holds no earlier site.", remedy, { file: out }),
  );
}

/** Replaces an earlier site with one that was built in full. */
export function publish(built: string, out: string): number {
  const [files, earlier] = [filesUnder(built), earlierSite(out)];
  writeFileSync(join(built, MANIFEST), `${JSON.stringify({ version: 1, files }, null, 2)}\n`);
  holdSignals();
  try {
    cpSync(built, out, { recursive: true });
    for (const file of earlier) if (!files.includes(file)) rmSync(join(out, file));
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("write", out, cause));
  }
  return files.length;
}
