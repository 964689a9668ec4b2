import { isObject } from "@ucp/protocol/json/value";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import type { Candidate } from "./candidate.js";

/** The one candidate that a payload's top-level fields point to. A close call is an error that names the flags. */
export async function chooseByFields(candidates: readonly Candidate[], payload: unknown): Promise<Candidate> {
  if (candidates.length === 1 && candidates[0]) return candidates[0];
  const present = isObject(payload) ? Object.keys(payload) : [];
  const ranked = [];
  for (const candidate of candidates) {
    const { fields, required } = await candidate.outline();
    const missing = required.filter((name) => !present.includes(name)).length;
    const known = present.filter((name) => name !== "ucp" && fields.has(name)).length;
    ranked.push({ candidate, isComplete: missing === 0, fit: known - missing });
  }
  const [best, ...others] = ranked.sort((left, right) => right.fit - left.fit);
  // One mistake could put a payload one step nearer to a candidate that it leaves incomplete.
  const rivals = others.filter(
    ({ fit, isComplete }) =>
      best && (fit === best.fit || (fit === best.fit - 1 && isComplete && !best.isComplete)),
  );
  if (best && best.fit > 0 && rivals.length === 0) return best.candidate;
  const close = ranked.slice(0, 1).concat(rivals);
  const flags = (close.length > 1 ? close : ranked).slice(0, 6).map(({ candidate }) => candidate.facts.flags);
  const message = "Its fields do not tell which capability or operation this payload belongs to.";
  throw new DiagnosticError(errorDiagnostic("ambiguous-payload", message, `Add ${flags.join(", or ")}.`));
}
