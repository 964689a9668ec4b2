import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { isObject } from "../json.js";
import type { RuntimeValidator } from "./options.js";
import type { Target } from "./target.js";

/** The one target that a payload's top-level fields point to. A close call is an error that names the flags. */
export async function chooseByFields(targets: readonly Target[], payload: unknown): Promise<Target> {
  if (targets.length === 1 && targets[0]) return targets[0];
  const present = isObject(payload) ? Object.keys(payload) : [];
  const ranked = [];
  for (const target of targets) {
    const { fields, required } = await target.outline();
    const missing = required.filter((name) => !present.includes(name)).length;
    const known = present.filter((name) => name !== "ucp" && fields.has(name)).length;
    ranked.push({ target, isComplete: missing === 0, fit: known - missing });
  }
  const [best, ...others] = ranked.sort((left, right) => right.fit - left.fit);
  // One mistake could put a payload one step nearer to a target that it leaves incomplete.
  const rivals = others.filter(
    ({ fit, isComplete }) =>
      best && (fit === best.fit || (fit === best.fit - 1 && isComplete && !best.isComplete)),
  );
  if (best && best.fit > 0 && rivals.length === 0) return best.target;
  const close = ranked.slice(0, 1).concat(rivals);
  const flags = (close.length > 1 ? close : ranked).slice(0, 6).map(({ target }) => target.facts.flags);
  const message = "Its fields do not tell which capability or operation this payload belongs to.";
  throw new DiagnosticError(errorDiagnostic("ambiguous-payload", message, `Add ${flags.join(", or ")}.`));
}

/** The first target that accepts a payload, or else the one with the least to say against it. */
export async function chooseByIssues(
  targets: readonly Target[],
  payload: unknown,
): Promise<RuntimeValidator> {
  const ranked = [];
  for (const target of targets) {
    const validator = await target.validator();
    const result = validator.validate(payload);
    if (result.ok) return validator;
    ranked.push({ validator, count: result.issues.length });
  }
  return ranked.reduce((best, next) => (next.count < best.count ? next : best)).validator;
}
