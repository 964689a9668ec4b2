import { type Diagnostic, errorDiagnostic, type Place } from "../diagnostics/diagnostic.js";

/** The most that one document, or one line of JSON Lines, may hold. */
export const LIMITS = { bytes: 128 * 2 ** 20, depth: 512 } as const;

export function tooLarge(place: Place): Diagnostic {
  const message = `This document is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB.`;
  return errorDiagnostic("too-large", message, "Split it, or write it as JSON Lines.", place);
}

export function tooDeep(place: Place): Diagnostic {
  const message = `This is nested deeper than the limit of ${LIMITS.depth} levels.`;
  return errorDiagnostic("too-deep", message, "Flatten the document.", place);
}
