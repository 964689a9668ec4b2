import { createRequire } from "node:module";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { conjunctsOf } from "../../normalize/flatten.js";
import type { PredicatePrinter } from "./printer.js";

/** The members that a schema evaluates. */
export interface Evaluation {
  all: boolean;
  readonly names: Set<string>;
  readonly patterns: Set<string>;
}

function branchesOf(schema: SchemaObject): Schema[] {
  const conditional = schema.if === undefined ? [] : [schema.if, schema.then ?? true, schema.else ?? true];
  return [
    ...(schema.anyOf ?? []),
    ...(schema.oneOf ?? []),
    ...conditional,
    ...Object.values(schema.dependentSchemas ?? {}),
  ];
}

function evaluatesAll(schema: SchemaObject): boolean {
  return (schema.additionalProperties ?? schema.unevaluatedProperties) !== undefined;
}

function evaluationOf(parts: readonly SchemaObject[]): Evaluation {
  return {
    all: parts.some(evaluatesAll),
    names: new Set(parts.flatMap((part) => Object.keys(part.properties ?? {}))),
    patterns: new Set(parts.flatMap((part) => Object.keys(part.patternProperties ?? {}))),
  };
}

/** What `unevaluatedProperties` leaves alone, unless that depends on the branches that a value takes. */
export function fixedEvaluation(
  { unevaluatedProperties: _, ...schema }: SchemaObject,
  lookup: Lookup,
): Evaluation | undefined {
  const certain = conjunctsOf(schema, lookup) || [];
  const possible = new Set(certain);
  for (const part of possible) {
    for (const conjunct of branchesOf(part).flatMap((branch) => conjunctsOf(branch, lookup) || []))
      possible.add(conjunct);
  }
  const least = evaluationOf(certain);
  const most = evaluationOf([...possible]);
  const isFixed =
    !most.all && most.names.size === least.names.size && most.patterns.size === least.patterns.size;
  return least.all || isFixed ? least : undefined;
}

/**
 * What Ajv is given of a schema: the members that it declares and the branches that it has. Whether a branch
 * holds is a call to its printed predicate. Each keyword gets an `allOf` entry of its own and each condition
 * becomes an `anyOf`, since Ajv otherwise forgets evaluated members or keeps those of a failed `if`.
 */
function outlineOf(schema: Schema, printer: PredicatePrinter): SchemaObject {
  const when = (condition: Schema, ...applied: Schema[]): SchemaObject => ({
    allOf: [{ printed: printer.predicate(condition) }, ...applied.map((part) => outlineOf(part, printer))],
  });
  const parts = conjunctsOf(schema, printer.lookup) || [];
  const optional = parts.flatMap((part) => [
    ...[...(part.anyOf ?? []), ...(part.oneOf ?? [])].map((branch) => when(branch, branch)),
    ...(part.if === undefined
      ? []
      : [when(part.if, part.if, part.then ?? true), when({ not: part.if }, part.else ?? true)]),
    ...Object.entries(part.dependentSchemas ?? {}).map(([name, dependent]) =>
      when({ required: [name] }, dependent),
    ),
  ]);
  const { all, names, patterns } = evaluationOf(parts);
  // Ajv passes over a property of this name, but not over a pattern for it.
  if (names.delete("__proto__")) patterns.add("^__proto__$");
  const allowed = (keys: Set<string>): Record<string, Schema> =>
    Object.fromEntries([...keys].map((key) => [key, true]));
  const own = all
    ? { additionalProperties: true }
    : { properties: allowed(names), patternProperties: allowed(patterns) };
  return { allOf: [...optional.map((branch) => ({ anyOf: [branch, true] })), own] };
}

/** Has Ajv write the code that tracks evaluated members from branch to branch, and gives its function's name. */
export function compileWithAjv(
  { unevaluatedProperties = true, ...schema }: SchemaObject,
  printer: PredicatePrinter,
): string {
  // Loaded here because it takes longer to load than most runs take in all.
  const require = createRequire(import.meta.url);
  const { Ajv2020, _, Name }: typeof import("ajv/dist/2020.js") = require("ajv/dist/2020.js");
  const standalone: typeof import("ajv/dist/standalone/index.js") = require("ajv/dist/standalone/index.js");
  const ajv = new Ajv2020({
    strict: false,
    meta: false,
    validateSchema: false,
    messages: false,
    code: { source: true, lines: true },
  });
  ajv.addKeyword({
    keyword: "printed",
    code: (context) => {
      const { data, it } = context;
      // `this` is the depth. A member that is undefined counts as absent.
      context.pass(_`${data} === undefined || ${new Name(context.schema)}(${data}, this + ${it.dataLevel})`);
    },
  });
  const outline = {
    ...outlineOf(schema, printer),
    unevaluatedProperties: { printed: printer.predicate(unevaluatedProperties) },
  };
  const source = standalone
    .default(ajv, ajv.compile(outline))
    // Ajv notes evaluated members in plain objects, where "constructor" would always seem to be one.
    .replace(/^((?:var )?props\d+ = (?:props\d+ \|\| )?)\{\};$/gm, "$1Object.create(null);");
  const name = printer.declareConstant("ajv", `{\nconst module = {};\n${source}\nreturn module.exports;\n}`);
  return printer.declareFunction([`return ${name}.call(depth, value);`]);
}
