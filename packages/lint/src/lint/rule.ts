import type { Json, Place, Site, View } from "@ucp/core";
import type { Analysis } from "./analysis.js";

/** What a rule found. The runner adds the code and the severity. */
export interface Problem {
  at: Site | Place;
  message: string;
  remedy: string;
  /** The view in which it was found, if it may depend on one. */
  view?: View | undefined;
}

/** Files by path. A string is the file's text, and anything else is written as JSON. */
export type Example = Readonly<Record<string, Json>>;

export type Level = "off" | "warning" | "error";

export interface RuleDocs {
  readonly code: string;
  /** Its level where no setting gives another. */
  readonly severity: Level;
  readonly summary: string;
  /** Markdown: why it matters, and what the rule leaves alone. */
  readonly explanation: string;
  readonly wrong: Example;
  readonly right: Example;
}

export interface Rule extends RuleDocs {
  /** The codes of the loader's and the projector's diagnostics that become this rule's findings. */
  readonly adopts?: readonly string[];
  /** Does the work that reports the adopted diagnostics, if loading and projecting do not. */
  readonly prepare?: (analysis: Analysis) => unknown;
  readonly check?: (analysis: Analysis) => Iterable<Problem> | AsyncIterable<Problem>;
}

export function quote(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** Another place, as a message names it. */
export function nameOfPlace({ document, pointer }: Site): string {
  return pointer === "" ? document.path : `${document.path}#${pointer}`;
}
