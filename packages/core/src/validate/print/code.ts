import type { JsonType } from "../../schema.js";

/** A value that printed code is looking at. */
export interface Subject {
  /** An expression with no side effect. */
  readonly code: string;
  /** How many levels below `value`, the argument of the function being printed. */
  readonly level: number;
  /** Set where earlier code has made sure of it. */
  readonly type?: JsonType;
  /** For an object, the variables that hold its members. Reading a member adds one. */
  readonly variables?: Map<string, string>;
}

export const ARGUMENT: Subject = { code: "value", level: 0 };

/** Schema text enters code only through here, or as the source of a regular expression. */
export function literal(value: unknown): string {
  const json = JSON.stringify(value).replace(/[<\u2028\u2029]/g, (character) =>
    character === "<" ? "\\u003c" : `\\u${character.charCodeAt(0).toString(16)}`,
  );
  // In an object literal, unlike in JSON, a member named __proto__ sets the prototype.
  return typeof value === "object" && value !== null ? `JSON.parse(${JSON.stringify(json)})` : json;
}

function join(operator: string, neutral: string, absorbing: string, terms: readonly string[]): string {
  const kept = [...new Set(terms)].filter((term) => term !== neutral);
  if (kept.includes(absorbing)) return absorbing;
  return kept.length > 1 ? `(${kept.join(` ${operator} `)})` : (kept[0] ?? neutral);
}

// Every term is a call, a negation, a comparison or in parentheses.
export function all(terms: readonly string[]): string {
  return join("&&", "true", "false", terms);
}

export function any(terms: readonly string[]): string {
  return join("||", "false", "true", terms);
}

export function not(term: string): string {
  return term === "true" ? "false" : term === "false" ? "true" : `!(${term})`;
}

export function failUnless(term: string): string[] {
  return term === "true" ? [] : [`if (${not(term)}) return false;`];
}

export function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}

export function typeTest(type: JsonType, { code, type: known }: Subject): string {
  if (known === type || (known === "integer" && type === "number")) return "true";
  if (known !== undefined && !(known === "number" && type === "integer")) return "false";
  if (type === "null") return `${code} === null`;
  if (type === "array") return `Array.isArray(${code})`;
  if (type === "integer") return `Number.isInteger(${code})`;
  if (type === "number") return `Number.isFinite(${code})`;
  if (type === "object")
    return `(typeof ${code} === "object" && ${code} !== null && !Array.isArray(${code}))`;
  return `typeof ${code} === "${type}"`;
}
