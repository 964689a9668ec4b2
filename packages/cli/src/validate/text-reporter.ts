import { errorDiagnostic, formatDiagnostic, formatExcerpt, formatPlace, printable } from "@ucp/core";
import { IN_PAYLOAD } from "@ucp/core/runtime";
import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import { type Context, EXIT } from "../support/context.js";
import { located, Notes, oneLine, pointerOf, type Reporter } from "./reporter.js";
import { Summary } from "./summary.js";
import { isPassedOver, type Verdict } from "./verdict.js";

/** The failing lines of JSON Lines that are shown in full. The summary counts the rest. */
const MAX_LINES_SHOWN = 20;

export class TextReporter implements Reporter {
  readonly #notes: Notes;
  readonly #summary = new Summary();
  #failedLines = 0;
  #sawLines = false;

  constructor(
    readonly context: Context,
    readonly namesFiles: boolean,
  ) {
    this.#notes = new Notes(context);
  }

  report(file: string, verdict: Verdict): void {
    const isLine = verdict.line !== undefined || verdict.isHeader === true;
    this.#sawLines ||= isLine;
    this.#summary.add(file, verdict);
    this.#notes.tell(file, verdict, isLine);
    if (isLine && (verdict.exitCode === EXIT.ok || ++this.#failedLines > MAX_LINES_SHOWN)) return;
    if (verdict.row !== undefined || verdict.isHeader) this.#printRow(file, verdict);
    else if (this.context.program === "ucp-schema" && !isLine && !this.namesFiles)
      this.#printPlainly(file, verdict);
    else this.#print(file, verdict);
  }

  async flush(): Promise<void> {}

  finish(): void {
    const { stdout } = this.context;
    const hidden = this.#failedLines - MAX_LINES_SHOWN;
    if (hidden > 0) stdout.write(`… and ${hidden} more failing lines. --json lists them all.\n`);
    if (this.#sawLines || this.namesFiles) stdout.write(this.#summary.format());
  }

  #print(file: string, verdict: Verdict): void {
    const { stdout, stderr } = this.context;
    const { validator, issues, faults, line, exitCode } = verdict;
    for (const fault of located(faults, file, verdict)) {
      (exitCode === EXIT.findings ? stdout : stderr).write(`${formatDiagnostic(fault)}\n`);
    }
    const findings = issues.map(({ path, code, message }) =>
      errorDiagnostic(code, message, "", { file: IN_PAYLOAD, pointer: pointerOf(path) }),
    );
    for (const { code, message, place = { file } } of located(findings, file, verdict)) {
      const heading = `${formatPlace(place)}: error: ${place.pointer ? `${place.pointer}: ` : ""}${message} [${code}]`;
      stdout.write(`${[printable(heading), ...formatExcerpt(place)].join("\n")}\n`);
    }
    if (!validator || line !== undefined) return;
    const count =
      issues.length === 1
        ? "1 error"
        : `${issues.length}${issues.length >= MAX_ISSUES ? " or more" : ""} errors`;
    const gap = validator.unchecked.length > 0 ? `; not checked: ${validator.unchecked.join(", ")}` : "";
    const doubts = verdict.advice
      ? `, with ${verdict.advice.length} warning${verdict.advice[1] ? "s" : ""}`
      : "";
    const passed = isPassedOver(verdict) ? "Passed over" : "Valid";
    const outcome = issues.length === 0 ? `${passed}: ${file}` : `Validation failed: ${file} has ${count}`;
    stdout.write(`${printable(`${outcome} as ${validator.description}${gap}${doubts}`)}\n`);
  }

  #printRow(file: string, { line, row, isHeader, issues }: Verdict): void {
    for (const { path, code, message } of issues) {
      const column = path.length > 0 ? `, column ${path[0]}${pointerOf(path.slice(1))}` : "";
      const where = isHeader ? "header" : `row ${row}${column}`;
      this.context.stdout.write(
        `${printable(`${formatPlace({ file, line })}: error: ${where}: ${message} [${code}]`)}\n`,
      );
    }
  }

  /** The lines that scripts written for ucp-schema look for, on the streams where they look. */
  #printPlainly(file: string, verdict: Verdict): void {
    const { stdout, stderr } = this.context;
    const { exitCode, issues, faults } = verdict;
    if (exitCode === EXIT.ok) stdout.write("Valid\n");
    for (const fault of located(faults, file, verdict)) stderr.write(`Error: ${printable(oneLine(fault))}\n`);
    if (issues.length > 0) stderr.write("Validation failed:\n");
    for (const { path, message } of issues)
      stderr.write(`  ${printable(`${pointerOf(path)}: ${message}`)}\n`);
  }
}
