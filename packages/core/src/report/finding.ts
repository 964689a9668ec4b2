import { isAbsolute, relative, sep } from "node:path";
import type { Json } from "@ucp/protocol/json/value";
import type { Place } from "../diagnostics/diagnostic.js";

export type Severity = "error" | "warning" | "note";

/** One thing that the linter or the change checker has to say. Every `Diagnostic` is one. */
export interface Finding {
  code: string;
  severity: Severity;
  /** The word shown in place of the severity, such as "breaking". */
  label?: string;
  message: string;
  remedy?: string;
  place?: Place;
  /** Further lines, such as the operations that a change reaches. */
  details?: readonly string[];
  /** A value that proves the finding. */
  evidence?: { caption: string; value: Json };
}

export interface Report {
  /** The command that made it, such as "ucpc lint". */
  title: string;
  /** One closing line, such as "2 errors in 14 files." */
  summary: string;
  findings: readonly Finding[];
  /** What each code means. SARIF viewers show it beside the finding. */
  codes?: Readonly<Record<string, string>>;
}

/** All that follows a finding's message, as plain lines. */
export function explanationOf({ details = [], evidence, remedy }: Finding): string[] {
  return [
    ...details,
    ...(evidence ? [`${evidence.caption}: ${JSON.stringify(evidence.value)}`] : []),
    ...(remedy ? [remedy] : []),
  ];
}

/** Code hosts match a finding to a file by its path from the checkout, where the command runs. */
export function checkoutPath(file: string): string {
  return isAbsolute(file) ? relative(process.cwd(), file).replaceAll(sep, "/") : file;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
