import type { JsonType } from "@ucp/standalone/json-schema/schema";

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
  // In an object literal, unlike in JSON, a member named __proto__ sets the prototype.
  if (typeof value === "object" && value !== null) return `JSON.parse(${literal(JSON.stringify(value))})`;
  const json = JSON.stringify(value).replaceAll("<", "\\u003c");
  if (!json.includes('\\"')) return json;
  // JSON text is shorter between single quotes.
  const body = json
    .slice(1, -1)
    .replace(/\\.|'/g, (token) => (token === '\\"' ? '"' : token === "'" ? "\\'" : token));
  return `'${body}'`;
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
  if (term === "true" || term === "false") return String(term === "false");
  return /^[\w.]+\([^()]*\)$/.test(term) ? `!${term}` : `!(${term})`;
}

export function failUnless(term: string): string[] {
  return term === "true" ? [] : [`if (${not(term)}) return false;`];
}

/** A `return` statement with one term on each line. */
export function returnAll(terms: readonly string[]): string[] {
  const [first = "true", ...others] = terms.filter((term) => term !== "true");
  return [`return ${[first, ...others].join(" &&\n    ")};`];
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
  if (type === "object") return `isMembers(${code})`;
  return `typeof ${code} === "${type}"`;
}
