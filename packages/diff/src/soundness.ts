import { checkReachable, DiagnosticError, keyOf, throwOnErrors } from "@ucp/core";
import type { Entry, Sets } from "./match/entry.js";
import type { Views } from "./views.js";

/** With one of these, part of a set is unknown, and a report would take that for a change or for none. */
const FATAL = new Set(["file-error", "no-schemas", "invalid-json", "invalid-yaml", "reference-loop"]);

export function throwIfUnreadable(sets: Sets, entries: readonly Entry[], views: Views): void {
  const faults = (["before", "after"] as const).flatMap((side) => {
    const set = sets[side];
    checkReachable(
      set,
      entries.map((entry) => keyOf(entry[side])),
      views.projectionOf(side, { direction: "response", op: "" }).lookup,
    );
    return set.diagnostics.filter(({ code }) => FATAL.has(code));
  });
  if (faults.length > 0) throw new DiagnosticError(faults);
}

/** Mistakes that leave the meaning of the schemas clear. */
const HARMLESS = new Set(["ambiguous-operation", "duplicate-key", "duplicate-method", "weakened-required"]);

/** Mistakes that the old set has too are borne with: it cannot be mended, and a change may be the mending. */
export function throwOnNewMistakes({ before, after }: Sets): void {
  const known = new Set(before.diagnostics.map(({ code, message }) => code + message));
  throwOnErrors(
    after.diagnostics.filter(({ code, message }) => !HARMLESS.has(code) && !known.has(code + message)),
  );
}
