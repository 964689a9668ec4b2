import { printable } from "@ucp/core";
import { EXIT } from "../support/context.js";
import { pointerOf } from "./reporter.js";
import { isPassedOver, type Verdict } from "./verdict.js";

/** Keys of a dictionary are data, so without a bound a feed could have as many kinds as lines. */
const MAX_KINDS = 1000;
const MAX_KINDS_SHOWN = 25;

/** Counts documents, and their faults by code and path, in constant memory. */
export class Summary {
  readonly #kinds = new Map<string, { count: number; first: string }>();
  readonly #counts = { valid: 0, invalid: 0, "not judged": 0, "passed over": 0 };
  #noun = "document";
  #wrongHeaders = 0;

  add(file: string, verdict: Verdict): void {
    const { exitCode, issues, faults, line, count = 1, row, isHeader } = verdict;
    if (row !== undefined) this.#noun = "row";
    if (isHeader) this.#wrongHeaders++;
    else if (isPassedOver(verdict)) this.#counts["passed over"] += count;
    else
      this.#counts[exitCode === EXIT.ok ? "valid" : exitCode === EXIT.findings ? "invalid" : "not judged"] +=
        count;
    if (exitCode === EXIT.ok) return;
    const where = line === undefined ? file : `${file}:${line}`;
    for (const { code, path } of issues) {
      const pattern = pointerOf(path.map((step) => (typeof step === "number" ? "*" : step.slice(0, 60))));
      this.#count(
        this.#kinds.size < MAX_KINDS || this.#kinds.has(`${code} at ${pattern}`)
          ? `${code} at ${pattern || "the root"}`
          : `${code} elsewhere`,
        where,
      );
    }
    for (const { code, severity } of faults) if (severity === "error") this.#count(code, where);
  }

  format(): string {
    const total = Object.values(this.#counts).reduce((sum, count) => sum + count);
    const parts = Object.entries(this.#counts)
      .filter(([outcome, count]) => count > 0 || outcome.endsWith("valid"))
      .map(([outcome, count]) => `${count} ${outcome}`);
    const headers =
      this.#wrongHeaders > 0
        ? `; the columns are wrong in ${this.#wrongHeaders} file${this.#wrongHeaders > 1 ? "s" : ""}`
        : "";
    const kinds = [...this.#kinds].sort(([, left], [, right]) => right.count - left.count);
    const width = String(kinds[0]?.[1].count).length + 2;
    const rows = kinds
      .slice(0, MAX_KINDS_SHOWN)
      .map(([kind, { count, first }]) =>
        printable(`${String(count).padStart(width)}  ${kind} (first: ${first})`),
      );
    if (kinds.length > MAX_KINDS_SHOWN) rows.push(`  … and ${kinds.length - MAX_KINDS_SHOWN} more kinds`);
    return `${[`${total} ${this.#noun}${total === 1 ? "" : "s"}: ${parts.join(", ")}${headers}`, ...rows].join("\n")}\n`;
  }

  #count(kind: string, first: string): void {
    const entry = this.#kinds.get(kind) ?? { count: 0, first };
    entry.count++;
    this.#kinds.set(kind, entry);
  }
}
