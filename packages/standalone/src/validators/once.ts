import type { Predicate } from "./explain/trace.js";
import { checkDepth } from "./values.js";

/** For this many calls, remembering verdicts costs more than repeating them. */
const FEW_CALLS = 32;

/** The calls so far in the present check, or -1 between checks. */
let calls = -1;
let verdicts: Map<Predicate, Map<unknown, boolean>> | undefined;

/** Verdicts last only while `run` does, since a value may change between checks. */
export function rememberingVerdicts<T>(run: () => T): T {
  if (calls >= 0) return run();
  calls = 0;
  try {
    return run();
  } finally {
    calls = -1;
    verdicts = undefined;
  }
}

/** Judges a value once, however many branches ask. Under recursion the repeats would double at each level. */
export function checkOnce(check: Predicate, value: unknown, depth: number): boolean {
  checkDepth(depth);
  if (calls < 0) return rememberingVerdicts(() => check(value, depth));
  if (++calls < FEW_CALLS) return check(value, depth);
  verdicts ??= new Map();
  const known = verdicts.get(check) ?? new Map<unknown, boolean>();
  if (known.size === 0) verdicts.set(check, known);
  let verdict = known.get(value);
  if (verdict === undefined) {
    verdict = check(value, depth);
    known.set(value, verdict);
  }
  return verdict;
}
