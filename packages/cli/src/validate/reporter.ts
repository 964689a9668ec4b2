import { once } from "node:events";
import { appendPointer, type Diagnostic, formatDiagnostic, formatPlace, printable } from "@ucp/core";
import { IN_PAYLOAD } from "@ucp/core/runtime";
import type { Issue } from "@ucp/core/validate";
import type { Context, Output } from "../support/context.js";
import { ADVISED_LINES } from "./judge.js";
import { locateInPayload, onLine } from "./places.js";
import type { Verdict } from "./verdict.js";

export interface Reporter {
  report(file: string, verdict: Verdict): void;
  /** Writes what has been gathered, and waits for a slow reader. */
  flush(): Promise<void>;
  finish(): void;
}

const MAX_NOTES = 200;

export function pointerOf(path: readonly (string | number)[]): string {
  return appendPointer("", ...path);
}

/** A verdict's faults, or some of its warnings, with their places in the file. */
export function located(
  diagnostics: readonly Diagnostic[],
  file: string,
  { text, line }: Verdict,
): Diagnostic[] {
  return locateInPayload(diagnostics, { file, text }).map((diagnostic) => onLine(diagnostic, file, line));
}

/** A diagnostic as one line, for output that has no room for a place. */
export function oneLine({ message, remedy, place }: Diagnostic): string {
  return `${place && place.file !== IN_PAYLOAD ? `${formatPlace(place)}: ` : ""}${message} ${remedy}`;
}

/** Says on standard error what the documents were taken for and what was not checked, each thing once. */
export class Notes {
  readonly #said = new Set<string>();
  #last: unknown;

  constructor(readonly context: Context) {}

  tell(file: string, verdict: Verdict, sayDescription: boolean): void {
    const { validator } = verdict;
    if (validator && validator !== this.#last) this.#introduce(file, verdict, validator, sayDescription);
    this.#last = validator ?? this.#last;
    if (verdict.advice) this.#advise(file, verdict, verdict.advice);
  }

  #advise(file: string, verdict: Verdict, advice: readonly Issue[]): void {
    const isLine = verdict.line !== undefined;
    const remedy = isLine
      ? `Only the first ${ADVISED_LINES} lines get such warnings, each kind once. --enforce-rules fails every such line.`
      : "--enforce-rules makes this an error.";
    const warnings = advice
      .filter(({ code }) => !isLine || this.#isNew(code))
      .map(({ path, code, message }): Diagnostic => {
        const pointer = pointerOf(path);
        return {
          code,
          severity: "warning",
          message: pointer ? `${pointer}: ${message}` : message,
          remedy,
          place: { file: IN_PAYLOAD, pointer },
        };
      });
    for (const warning of located(warnings, file, verdict))
      this.context.stderr.write(`${formatDiagnostic(warning)}\n`);
  }

  #introduce(
    file: string,
    verdict: Verdict,
    validator: NonNullable<Verdict["validator"]>,
    sayDescription: boolean,
  ): void {
    const { program, stderr } = this.context;
    if (sayDescription && program === "ucpc" && this.#isNew(validator.description)) {
      stderr.write(`${printable(`${file}: checking as ${validator.description}`)}\n`);
    }
    const warnings = validator.warnings.filter(({ message }) => this.#isNew(message));
    for (const warning of located(warnings, file, verdict)) stderr.write(`${formatDiagnostic(warning)}\n`);
  }

  #isNew(note: string): boolean {
    if (this.#said.has(note) || this.#said.size >= MAX_NOTES) return false;
    this.#said.add(note);
    return true;
  }
}

/** Writes, and waits if the stream is full, so that a slow reader cannot fill memory. A closed pipe rejects. */
export async function writeAndDrain(output: Output, text: string): Promise<void> {
  if (text !== "" && output.write(text) === false && "once" in output) {
    await once(output as NodeJS.WritableStream, "drain");
  }
}
