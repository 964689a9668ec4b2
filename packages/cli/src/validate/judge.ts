import {
  type Diagnostic,
  DiagnosticError,
  getMember,
  isObject,
  type Json,
  type ParsedDocument,
} from "@ucp/core";
import { IN_PAYLOAD, type PayloadOptions, type RuntimeValidator, type UcpRuntime } from "@ucp/core/runtime";
import { EXIT } from "../support/context.js";
import { exitCodeFor } from "../support/report.js";
import { type Known, RecentValidators } from "./recent-validators.js";
import type { TableOptions } from "./tables/table.js";
import { append, type Verdict } from "./verdict.js";

/** Advice takes many times as long as validation, so in a stream only the first lines get it unasked. */
export const ADVISED_LINES = 1000;

export interface JudgeOptions extends PayloadOptions {
  schemas: readonly string[] | undefined;
  /** Fails a payload that declares a capability whose schema is not at hand. */
  denyUnchecked: boolean | undefined;
  /** What becomes of broken rules and undeclared extensions' fields. */
  rules: "ignore" | "warn" | "enforce";
  unique: readonly string[] | undefined;
  table: TableOptions;
}

/** Finds the schema for each document and checks it. A fault that no document could escape is thrown. */
export class Judge {
  readonly #recent: RecentValidators;

  constructor(
    readonly runtime: UcpRuntime,
    readonly options: JudgeOptions,
  ) {
    this.#recent = new RecentValidators(!options.schemas);
  }

  async verdictsOn(documents: Iterable<ParsedDocument>): Promise<Verdict[]> {
    const verdicts: Verdict[] = [];
    for (const { parsed, line } of documents) {
      if (!parsed.ok) {
        // One broken line is a finding in the feed, where a broken file leaves nothing to judge.
        const exitCode = line === undefined ? exitCodeFor(parsed.diagnostics) : EXIT.findings;
        verdicts.push({ line, text: "", exitCode, issues: [], faults: parsed.diagnostics });
        continue;
      }
      const { text, value } = parsed;
      try {
        const recent = this.options.isProfile ? undefined : this.#recent.find(value, text);
        const known = recent ?? this.#recent.add(value, await this.validatorFor(value));
        append(verdicts, this.#verdictOn(value, text, line, known));
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError) || this.options.schemas) throw thrown;
        const faults = thrown.diagnostics.map((fault) =>
          fault.place ? fault : { ...fault, place: { file: IN_PAYLOAD } },
        );
        verdicts.push({ line, text, exitCode: exitCodeFor(faults), issues: [], faults });
      }
    }
    return verdicts;
  }

  validatorFor(value: unknown): Promise<RuntimeValidator> {
    const { runtime, options } = this;
    const { schemas, op, def } = options;
    if (!schemas) return runtime.forPayload(value, options);
    const ucp = isObject(value) && isObject(value.ucp) ? value.ucp : undefined;
    const isResponse = runtime.options.infer ? ucp !== undefined : ucp?.capabilities !== undefined;
    const direction = options.direction ?? (isResponse ? "response" : "request");
    const ucpVersion = typeof ucp?.version === "string" ? ucp.version : undefined;
    return runtime.forSchema(schemas, { direction, op, def, ucpVersion });
  }

  keysOf(value: Json, fields = this.options.unique): Verdict["keys"] {
    return fields?.map((name) => {
      const key = isObject(value) ? getMember(value, name) : undefined;
      return key === undefined || key === null ? undefined : JSON.stringify(key);
    });
  }

  #verdictOn(value: Json, text: string, line: number | undefined, [checks, validator]: Known): Verdict {
    const { denyUnchecked, rules } = this.options;
    const keys = this.keysOf(value);
    const result = checks.validate(value);
    if (!result.ok)
      return { line, text, exitCode: EXIT.findings, validator, issues: result.issues, faults: [], keys };
    if (denyUnchecked && validator.unchecked.length > 0) {
      const faults = validator.warnings.map((warning): Diagnostic => ({ ...warning, severity: "error" }));
      return { line, text, exitCode: EXIT.usage, issues: [], faults };
    }
    const isAdvised = rules === "enforce" || (rules === "warn" && (line ?? 0) <= ADVISED_LINES);
    const found = isAdvised ? checks.advise?.(value) : undefined;
    const advice = found?.length ? found : undefined;
    return advice && rules === "enforce"
      ? { line, text, exitCode: EXIT.findings, validator, issues: advice, faults: [], keys }
      : { line, text, exitCode: EXIT.ok, validator, issues: [], faults: [], advice, keys };
  }
}
