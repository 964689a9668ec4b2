import type { Diagnostic } from "@ucp/core";
import type { RuntimeValidator } from "@ucp/core/runtime";
import type { Issue } from "@ucp/core/validate";
import { exitCodeFor } from "../support/report.js";

/** Plain data, so that it can come from another thread. */
export interface Verdict {
  readonly line: number | undefined;
  /** Its number in a table, as a spreadsheet counts. */
  readonly row?: number | undefined;
  /** Set if it is about a table's columns, and so about no document. */
  readonly isHeader?: boolean;
  /** How many valid documents in a row it stands for. The default is 1. */
  count?: number;
  readonly text: string;
  readonly exitCode: number;
  /** Absent if the document could not be judged, and then `faults` say why. */
  readonly validator?: Pick<RuntimeValidator, "description" | "unchecked" | "warnings"> | undefined;
  readonly issues: readonly Issue[];
  readonly faults: readonly Diagnostic[];
  /** What the schemas let through but the specification does not. */
  readonly advice?: readonly Issue[] | undefined;
  /** Its values in the columns that must be unique. */
  readonly keys?: readonly (string | undefined)[] | undefined;
}

export function unjudged(faults: readonly Diagnostic[]): Verdict {
  return { line: undefined, text: "", exitCode: exitCodeFor(faults), issues: [], faults };
}

/** Adds a verdict, or counts it with the one before if there is nothing to tell them apart by. */
export function append(verdicts: Verdict[], verdict: Verdict): void {
  const last = verdicts.at(-1);
  if (last && isPlain(verdict) && isPlain(last) && last.validator === verdict.validator)
    last.count = (last.count ?? 1) + 1;
  else verdicts.push(verdict);
}

function isPlain({ exitCode, line, advice, keys, isHeader }: Verdict): boolean {
  return exitCode === 0 && line !== undefined && !advice && !keys && !isHeader;
}

/** Whether the document is another protocol's, and so is neither valid nor invalid. */
export function isPassedOver({ exitCode, validator }: Verdict): boolean {
  return exitCode === 0 && validator?.warnings[0]?.code === "not-ucp";
}
