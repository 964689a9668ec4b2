import type { Diagnostic } from "@ucp/core";
import { IN_PAYLOAD } from "@ucp/core/runtime";
import type { Context } from "../support/context.js";
import { onLine } from "./places.js";
import { Notes, oneLine, pointerOf, type Reporter, writeAndDrain } from "./reporter.js";
import type { Verdict } from "./verdict.js";

const VALID_LINE = '{"valid":true,"errors":[]}\n';

/** One line of JSON for each document. For a single valid file it is exactly `{"valid":true}`. */
export class JsonReporter implements Reporter {
  readonly #notes: Notes;
  #pending = "";

  constructor(
    readonly context: Context,
    readonly namesFiles: boolean,
  ) {
    this.#notes = new Notes(context);
  }

  report(file: string, verdict: Verdict): void {
    const { line, exitCode, validator, count = 1 } = verdict;
    const valid = exitCode === 0;
    const unchecked = validator?.unchecked.length ? validator.unchecked : undefined;
    this.#notes.tell(file, verdict, true);
    if (valid && line !== undefined && !unchecked && !this.namesFiles) {
      this.#pending += VALID_LINE.repeat(count);
      return;
    }
    const errors = [
      ...verdict.issues.map(({ path, message, code }) => ({ path: pointerOf(path), message, code })),
      ...verdict.faults.filter(isError).map((fault) => errorOf(onLine(fault, file, line))),
    ].map((error) =>
      this.context.program === "ucpc" ? error : { path: error.path, message: error.message },
    );
    const isAlone = line === undefined && !this.namesFiles;
    const result = { valid, errors: valid && isAlone ? undefined : errors, unchecked };
    this.#pending +=
      `${JSON.stringify({ ...result, file: this.namesFiles ? file : undefined, line: valid ? undefined : line, row: valid ? undefined : verdict.row, header: verdict.isHeader })}\n`.repeat(
        count,
      );
  }

  flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = "";
    return writeAndDrain(this.context.stdout, text);
  }

  finish(): void {}
}

function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function errorOf(fault: Diagnostic): { path: string; message: string; code: string } {
  const path = fault.place?.file === IN_PAYLOAD ? (fault.place.pointer ?? "") : "";
  return { path, message: oneLine(fault), code: fault.code };
}
