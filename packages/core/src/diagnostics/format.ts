import { isAbsolute, relative } from "node:path";
import type { Diagnostic, Place } from "./diagnostic.js";
import { maskCredentials } from "./mask-text.js";

const EXCERPT_WIDTH = 120;

/** A path as a person would type it from the working folder. */
export function displayPath(file: string): string {
  if (!isAbsolute(file)) return maskCredentials(file);
  const nearby = relative(process.cwd(), file);
  return nearby.startsWith("../../") ? file : nearby || ".";
}

export function formatPlace({ file, line, column }: Place): string {
  return [displayPath(file), line, column].filter((part) => part !== undefined).join(":");
}

/** Keeps text from a user's file from steering the terminal, and credentials in URLs out of logs. */
export function printable(text: string): string {
  return maskCredentials(text)
    .replaceAll("\t", " ")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** The source line with a caret under the column, cut to a window if the line is long. */
export function formatExcerpt({ line, column = 1, sourceLine }: Place): string[] {
  if (sourceLine === undefined || line === undefined) return [];
  const start = sourceLine.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const before = start > 0 ? "…" : "";
  const after = start + EXCERPT_WIDTH < sourceLine.length ? "…" : "";
  const shown = printable(sourceLine.slice(start, start + EXCERPT_WIDTH));
  const gutter = " ".repeat(String(line).length);
  const indent = " ".repeat(Math.max(0, column - 1 - start) + before.length);
  return [`  ${line} | ${before}${shown}${after}`, `  ${gutter} | ${indent}^`];
}

export function formatDiagnostic({ code, severity, message, remedy, place }: Diagnostic): string {
  const heading = `${place ? `${formatPlace(place)}: ` : ""}${severity}: ${message} [${code}]`;
  return [printable(heading), ...(place ? formatExcerpt(place) : []), `  ${printable(remedy)}`].join("\n");
}
