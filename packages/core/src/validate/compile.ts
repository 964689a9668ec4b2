import { type Lookup, refsOf, type Schema } from "@ucp/standalone/json-schema/schema";
import type { Formats, Predicate, Rule, Scope } from "@ucp/standalone/validators/explain/trace";
import * as standalone from "@ucp/standalone/validators/index";
import {
  type CompiledValidator,
  predicateFrom,
  ruleFor,
  validatorFrom,
} from "@ucp/standalone/validators/verdict";
import { type Pattern, refusingOnTimeout, safePattern } from "./patterns/safe-pattern.js";
import { FORMAT_TESTS } from "./print/formats.js";
import { PredicatePrinter } from "./print/printer.js";

/** Enough for a full list of issues from empty objects that each lack 32 fields. */
const MAX_FAULTS = 3200;

export interface CompileOptions {
  /** Asserts `format`. On by default. */
  formats?: boolean;
  /** Walks the schema instead of printing code for it. That is quicker for a schema used once or twice. */
  interpret?: boolean;
}

function mayGenerateCode(): boolean {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

/** Nobody has reviewed a schema that is met at run time, so its patterns must not be able to hang. */
class RuntimePrinter extends PredicatePrinter {
  override pattern(source: string): string {
    if (safePattern(source) instanceof RegExp) return super.pattern(source);
    return this.declareConstant("pattern", `helpers.safePattern(${JSON.stringify(source)})`);
  }
}

const HELPERS = {
  ...standalone,
  safePattern,
  interpret: (json: string, formats: Formats, printed?: Predicate[]) =>
    standalone.interpret(json, formats, printed, { regExp: safePattern }),
};

/** Stands for `RegExp` in the code that Ajv writes, which calls it with `new`. */
function SafeRegExp(source: string): Pattern {
  return safePattern(source);
}

function evaluate(schemas: readonly Schema[], lookup: Lookup, formats: boolean): Predicate[] {
  const printer = new RuntimePrinter(lookup, formats);
  const names = schemas.map((schema) => printer.predicate(schema));
  const code = `"use strict";\nconst { ${[...printer.helpers]} } = helpers;\n${printer.code}\nreturn [${names}];`;
  return new Function("helpers", "RegExp", code)(HELPERS, SafeRegExp);
}

export function scopeOf(lookup: Lookup, formats: boolean): Scope {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: any format may be met at run time
  const tests = [...FORMAT_TESTS].map(([format, helper]) => [format, standalone[helper]]);
  return { lookup, regExp: safePattern, formats: formats ? Object.fromEntries(tests) : {} };
}

function explainerOf(schema: Schema, lookup: Lookup, formats: boolean): Rule {
  const refs = refsOf(schema);
  for (const ref of refs) refsOf(lookup(ref), refs);
  const predicates = evaluate([...refs].map(lookup), lookup, formats);
  const byRef = new Map([...refs].map((ref, index) => [ref, predicates[index]]));
  return ruleFor(schema, { ...scopeOf(lookup, formats), predicateOf: (ref) => byRef.get(ref) });
}

/**
 * Compiles a projected schema whose references `lookup` answers, always with the same object.
 * Where `eval` is forbidden it interprets the schema instead, with the same results.
 */
export function compileValidator<T = unknown>(
  schema: Schema,
  lookup: Lookup,
  { formats = true, interpret = false }: CompileOptions = {},
): CompiledValidator<T> {
  const [printed] = interpret || !mayGenerateCode() ? [] : evaluate([schema], lookup, formats);
  if (!printed) {
    const rule = ruleFor(schema, scopeOf(lookup, formats));
    return refusingOnTimeout(validatorFrom(predicateFrom(rule), rule, MAX_FAULTS));
  }
  let explain: Rule | undefined;
  return refusingOnTimeout(
    validatorFrom(
      printed,
      (value, trace) => {
        explain ??= explainerOf(schema, lookup, formats);
        explain(value, trace);
      },
      MAX_FAULTS,
    ),
  );
}
