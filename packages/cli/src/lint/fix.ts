import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { DiagnosticError, errorDiagnostic, fileDiagnostic, formatPlace, printable } from "@ucp/core";
import { countOf } from "@ucp/core/internal/report/index";
import type { FixPlan } from "@ucp/lint/lint";
import { writeFileAtomically } from "../support/output.js";

/** Writes nothing unless every file is writable and still as it was read. A link is written through. */
export function writeFixes({ files }: FixPlan): void {
  const targets = files.map(({ file, before, after }) => ({ ...targetOf(file, before), after }));
  for (const { path, mode, after } of targets) writeFileAtomically(path, after, mode);
}

function targetOf(file: string, before: Uint8Array): { path: string; mode: number } {
  try {
    accessSync(file, constants.W_OK);
    if (readFileSync(file).equals(before)) return { path: realpathSync(file), mode: statSync(file).mode };
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("write", file, cause));
  }
  const message = "This file changed while it was linted, so nothing was written.";
  throw new DiagnosticError(errorDiagnostic("file-error", message, "Run the command again.", { file }));
}

export function formatFixes({ files, fixes }: FixPlan, isDryRun: boolean): string {
  if (fixes.length === 0) return "Nothing has a safe fix.\n\n";
  const lines = fixes.map(({ code, message, place }) =>
    printable(`${formatPlace(place)}: fix: ${message} [${code}]`),
  );
  const count = `${countOf(fixes.length, "finding")} in ${countOf(files.length, "file")}`;
  return `${lines.join("\n")}\n${isDryRun ? `Would fix ${count}. Nothing was written.` : `Fixed ${count}.`}\n\n`;
}
