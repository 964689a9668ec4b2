import type { Service } from "@ucp/core/services";
import type { Catalog, Linker, NamedType } from "../catalog.js";
import { fail, failUnknown } from "../page.js";
import type { Call, Value } from "./parse-calls.js";

/** What a macro may use on the page that calls it. */
export interface MacroContext {
  readonly catalog: Catalog;
  readonly services: readonly Service[];
  readonly linker: Linker;
  /** The tables of this run, which pages ask for again and again. */
  readonly printed: Map<string, string>;
  /** Makes this place the target of links to a type, and gives the anchor if the page has none yet. */
  show(type: NamedType): string | undefined;
}

export type Macro = (call: Call, context: MacroContext) => string;

/** Each parameter in order, with its default. `REQUIRED` and `null` stand for strings. */
type Parameters = Record<string, Value | typeof REQUIRED>;
type Arguments<P extends Parameters> = {
  [Name in keyof P]: P[Name] extends boolean ? boolean : P[Name] extends null ? string | undefined : string;
};

export const REQUIRED: unique symbol = Symbol("required");

export function macro<const P extends Parameters>(
  parameters: P,
  expand: (args: Arguments<P>, context: MacroContext) => string,
): Macro {
  return (call, context) => expand(bind(parameters, call) as Arguments<P>, context);
}

function bind(parameters: Parameters, { name, positional, keywords }: Call): Record<string, unknown> {
  const names = Object.keys(parameters);
  const reject = (message: string): never =>
    fail("invalid-macro-call", message, `Call it as ${name}(${names.join(", ")}).`);
  if (positional.length > names.length) reject(`${name} takes at most ${names.length} arguments.`);
  for (const keyword of keywords.keys()) {
    if (!names.includes(keyword)) failUnknown("argument", keyword, names, name);
    if (names.indexOf(keyword) < positional.length) reject(`"${keyword}" is given twice.`);
  }
  const bound = Object.entries(parameters).map(([parameter, fallback], index) => {
    const value = positional[index] ?? keywords.get(parameter) ?? fallback ?? undefined;
    if (value === REQUIRED) reject(`${name} needs "${parameter}".`);
    const isFlag = typeof fallback === "boolean";
    if (value !== undefined && isFlag !== (typeof value === "boolean")) {
      reject(`"${parameter}" must be ${isFlag ? "True or False" : "a string"}.`);
    }
    return [parameter, value];
  });
  return Object.fromEntries(bound);
}

export function oneOf<const T extends string>(kind: string, value: string, choices: readonly T[]): T {
  return choices.find((choice) => choice === value) ?? failUnknown(kind, value, choices);
}
