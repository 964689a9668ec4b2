import type { Diagnostic } from "@ucp/core";
import type { ProgramName } from "../support/context.js";

/** ucp-schema counts a reference to a missing file as a file error, which has its own exit status. */
export function asProgramCounts(
  diagnostics: readonly Diagnostic[],
  program: ProgramName,
): readonly Diagnostic[] {
  if (program === "ucpc") return diagnostics;
  return diagnostics.map((one) =>
    one.code === "missing-reference" && one.severity === "error" ? { ...one, code: "file-error" } : one,
  );
}
