import { DiagnosticError, errorDiagnostic, nearestName, type SourceText } from "@ucp/core";

/** A Markdown page. `path` is where it goes among the others, and `file` is what a diagnostic calls it. */
export interface Page extends SourceText {
  readonly path: string;
}

/** A fenced code block, by offsets into the page. */
export interface Fence {
  readonly start: number;
  readonly end: number;
  readonly language: string;
  /** Whether anything follows the language, as in `json {.no-copy}`. */
  readonly hasAttributes: boolean;
  /** How many block quotes it stands in. */
  readonly quotes: number;
  readonly bodyStart: number;
  readonly bodyEnd: number;
}

/** What stands before a fence (indentation, quote marks, list markers), its mark and its info string. */
const FENCE = /^\ufeff?((?:[ \t>]|(?:[-*+]|\d+[.)])[ \t])*)(`{3,}|~{3,})(.*)/gm;

export function fencesOf(text: string): Fence[] {
  const fences: Fence[] = [];
  for (const { 0: line, 1: prefix = "", 2: mark = "", 3: info = "", index: start } of text.matchAll(FENCE)) {
    if (start < (fences.at(-1)?.end ?? 0) || info.includes("`")) continue;
    const language = /[\w-]+/.exec(info)?.[0].toLowerCase() ?? "";
    const quotes = prefix.split(">").length - 1;
    const quoteMarks = `(?:[ \\t]*>){${quotes}}`;
    const indent = prefix.length - prefix.lastIndexOf(">") - 1;
    const closingLine = `${quoteMarks}[ \\t]{0,${indent + 3}}${mark}+[ \\t]*$`;
    // A fence also ends with the block quote that holds it.
    const closer = new RegExp(`(?<=\\n)(?:${closingLine}|(?!${quoteMarks}))`, "gm");
    const bodyStart = start + line.length;
    closer.lastIndex = bodyStart;
    const closing = closer.exec(text);
    const bodyEnd = closing?.index ?? text.length;
    const end = bodyEnd + (closing?.[0].length ?? 0);
    const hasAttributes = info.trim().toLowerCase() !== language;
    fences.push({ start, end, language, hasAttributes, quotes, bodyStart, bodyEnd });
  }
  return fences;
}

/** A fence's content, with spaces for the marks of the quotes around it, so that offsets hold. */
export function bodyOf(text: string, { quotes, bodyStart, bodyEnd }: Fence): string {
  const marks = new RegExp(`^(?:[ \\t]*>){${quotes}}`, "gm");
  return text.slice(bodyStart, bodyEnd).replace(marks, (found) => " ".repeat(found.length));
}

/** Stops work on one macro call or example. Whoever catches it adds the place in the page. */
export function fail(code: string, message: string, remedy: string): never {
  throw new DiagnosticError(errorDiagnostic(code, message, remedy));
}

/** Fails on a name that is not among the candidates, and gives the nearest of them. */
export function failUnknown(kind: string, name: string, candidates: Iterable<string>, within = ""): never {
  const known = [...new Set(candidates)];
  const nearest = nearestName(name, known, Number.MAX_SAFE_INTEGER);
  const choices = known.length > 1 && known.length <= 12 ? ` Choose from ${known.join(", ")}.` : "";
  const remedy =
    nearest === undefined ? "Check the folder that --source names." : `Did you mean "${nearest}"?`;
  return fail(
    `unknown-${kind}`,
    `No ${kind} is named "${name}"${within && ` in ${within}`}.`,
    remedy + choices,
  );
}
