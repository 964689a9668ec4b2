import { checkReachable, DiagnosticError, keyOf, RESPONSE } from "@ucp/core";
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
      views.projectionOf(set, RESPONSE).lookup,
    );
    return set.diagnostics.filter(({ code }) => FATAL.has(code));
  });
  if (faults.length > 0) throw new DiagnosticError(faults);
}
