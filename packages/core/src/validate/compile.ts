import { type Lookup, refsOf, type Schema } from "@ucp/standalone/json-schema/schema";
import type { Predicate, Rule, Scope } from "@ucp/standalone/validators/explain/trace";
import * as standalone from "@ucp/standalone/validators/index";
import {
  type CompiledValidator,
  predicateFrom,
  ruleFor,
  validatorFrom,
} from "@ucp/standalone/validators/verdict";
import { FORMAT_TESTS } from "./print/formats.js";
import { PredicatePrinter } from "./print/printer.js";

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

function evaluate(schemas: readonly Schema[], lookup: Lookup, formats: boolean): Predicate[] {
  const printer = new PredicatePrinter(lookup, formats);
  const names = schemas.map((schema) => printer.predicate(schema));
  const code = `"use strict";\nconst { ${[...printer.helpers]} } = helpers;\n${printer.code}\nreturn [${names}];`;
  return new Function("helpers", code)(standalone);
}

export function scopeOf(lookup: Lookup, formats: boolean): Scope {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: any format may be met at run time
  const tests = [...FORMAT_TESTS].map(([format, helper]) => [format, standalone[helper]]);
  return { lookup, formats: formats ? Object.fromEntries(tests) : {} };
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
    return validatorFrom(predicateFrom(rule), rule);
  }
  let explain: Rule | undefined;
  return validatorFrom(printed, (value, trace) => {
    explain ??= explainerOf(schema, lookup, formats);
    explain(value, trace);
  });
}
