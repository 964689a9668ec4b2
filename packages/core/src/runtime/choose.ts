import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { isObject } from "../json.js";
import type { RuntimeValidator } from "./options.js";
import type { Target } from "./target.js";

/** The one target that a payload's top-level fields point to. A close call is an error that names the flags. */
export async function chooseByFields(targets: readonly Target[], payload: unknown): Promise<Target> {
  if (targets.length === 1 && targets[0]) return targets[0];
  const present = isObject(payload) ? Object.keys(payload) : [];
  const outlined = [];
  for (const target of targets) outlined.push({ target, ...(await target.outline()) });
  const all = outlined;
  const telling = present.filter((name) => all.some(({ fields }) => fields.has(name)));
  const ranked = all
    .map(({ target, fields, required }) => {
      const missing = required.filter((name) => !present.includes(name)).length;
      return { target, misfit: missing + telling.filter((name) => !fields.has(name)).length };
    })
    .sort((left, right) => left.misfit - right.misfit);
  const [best] = ranked;
  // A perfect fit wins outright. Any other needs a margin that one more mistake could not explain.
  const close = ranked.filter(({ misfit }) => best && misfit <= (best.misfit === 0 ? 0 : best.misfit + 1));
  if (best && close.length === 1 && telling.some((name) => name !== "ucp")) return best.target;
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
