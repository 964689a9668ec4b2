import { type Diagnostic, formatDiagnostic } from "@ucp/core";
import { type Context, EXIT } from "./context.js";

const IO_CODES = new Set(["file-error", "network-error"]);

export function printDiagnostics(diagnostics: readonly Diagnostic[], { stderr }: Context): void {
  for (const diagnostic of diagnostics) stderr.write(`${formatDiagnostic(diagnostic)}\n`);
}

export function exitCodeFor(diagnostics: readonly Diagnostic[]): number {
  return diagnostics.some(({ code }) => IO_CODES.has(code)) ? EXIT.io : EXIT.usage;
}
