import { createContext, Script } from "node:vm";
import type { ValidationResult } from "@ucp/standalone/validators/issue";
import type { CompiledValidator } from "@ucp/standalone/validators/verdict";
import { linearRegExps } from "../../load/libraries.js";
import { growthOf } from "./backtracking.js";
import { parsePattern, type Term } from "./syntax.js";

export type Pattern = Pick<RegExp, "test">;

const TIME_LIMIT_MS = 1000;
const MAX_CACHED = 2000;
const cache = new Map<string, Pattern>();

export class PatternTimeout extends Error {
  constructor(source: string) {
    super(`The schema's pattern ${source} did not finish within a second on one of the strings.`);
  }
}

/**
 * A pattern that cannot hang: the native engine where that is linear, and else RE2.
 * RE2 has no lookaround or backreference, so a pattern with one gets a time limit, and may throw `PatternTimeout`.
 */
export function safePattern(source: string): Pattern {
  let pattern = cache.get(source);
  if (!pattern) {
    const native = new RegExp(source, "u");
    pattern = growthOf(source) === "linear" ? native : (linear(source) ?? timed(native));
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(source, pattern);
  }
  return pattern;
}

function linear(source: string): Pattern | undefined {
  const { RE2JS } = linearRegExps();
  try {
    return RE2JS.compile(inRe2Syntax(parsePattern(source)));
  } catch {
    return undefined;
  }
}

/** Every class is spelt out, because RE2 gives `.` and `\s` other meanings. */
function inRe2Syntax(term: Term): string {
  switch (term.kind) {
    case "characters": {
      const ranges = term.set.map((range) => range.map((code) => `\\x{${code.toString(16)}}`).join("-"));
      return `[${ranges.join("") || "^\\x{0}-\\x{10ffff}"}]`;
    }
    case "anchor":
      return term.text;
    case "sequence":
      return term.terms.map(inRe2Syntax).join("");
    case "choice":
      return `(?:${term.terms.map(inRe2Syntax).join("|")})`;
    case "repeat":
      return `${inRe2Syntax(term.term)}{${term.min},${term.max === Infinity ? "" : term.max}}`;
    default:
      throw new SyntaxError(`RE2 has no ${term.kind}.`);
  }
}

let sandbox: { script: Script; context: Record<string, unknown> } | undefined;

function timed(expression: RegExp): Pattern {
  return {
    test(text) {
      sandbox ??= { script: new Script("expression.test(text)"), context: createContext() };
      try {
        return sandbox.script.runInContext(Object.assign(sandbox.context, { expression, text }), {
          timeout: TIME_LIMIT_MS,
        });
      } catch (thrown) {
        const isTimeout = (thrown as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
        throw isTimeout ? new PatternTimeout(expression.source) : thrown;
      }
    },
  };
}

/** Makes a pattern's timeout into a refusal, so that a validator still never throws. */
export function refusingOnTimeout<T>(validator: CompiledValidator<T>): CompiledValidator<T> {
  const refusal = (thrown: unknown): ValidationResult<T> => {
    if (!(thrown instanceof PatternTimeout)) throw thrown;
    return { ok: false, issues: [{ path: [], code: "too_slow", message: thrown.message }] };
  };
  return {
    is(value): value is T {
      try {
        return validator.is(value);
      } catch (thrown) {
        return refusal(thrown).ok;
      }
    },
    validate(value) {
      try {
        return validator.validate(value);
      } catch (thrown) {
        return refusal(thrown);
      }
    },
  };
}
