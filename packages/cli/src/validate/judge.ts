import { type Diagnostic, DiagnosticError, isObject, type ParsedDocument } from "@ucp/core";
import { IN_PAYLOAD, type PayloadOptions, type RuntimeValidator, type UcpRuntime } from "@ucp/core/runtime";
import type { Issue } from "@ucp/core/validate";
import { EXIT } from "../support/context.js";
import { exitCodeFor } from "../support/report.js";

export interface Verdict {
  readonly line: number | undefined;
  readonly text: string;
  readonly exitCode: number;
  /** Absent if the document could not be judged, and then `faults` say why. */
  readonly validator?: RuntimeValidator;
  readonly issues: readonly Issue[];
  readonly faults: readonly Diagnostic[];
}

export interface JudgeOptions extends PayloadOptions {
  schemas: readonly string[] | undefined;
  /** Fails a payload that declares a capability whose schema is not at hand. */
  denyUnchecked: boolean | undefined;
}

/** Finds the schema for one document and checks it. A fault that no document could escape is thrown. */
export async function judge(
  { parsed, line }: ParsedDocument,
  runtime: UcpRuntime,
  options: JudgeOptions,
): Promise<Verdict> {
  if (!parsed.ok) {
    // One broken line is a finding in the feed, where a broken file leaves nothing to judge.
    const exitCode = line === undefined ? exitCodeFor(parsed.diagnostics) : EXIT.findings;
    return { line, text: "", exitCode, issues: [], faults: parsed.diagnostics };
  }
  const { text, value } = parsed;
  try {
    const validator = await validatorFor(value, runtime, options);
    const result = validator.validate(value);
    if (!result.ok)
      return { line, text, exitCode: EXIT.findings, validator, issues: result.issues, faults: [] };
    if (options.denyUnchecked && validator.unchecked.length > 0) {
      const faults = validator.warnings.map((warning): Diagnostic => ({ ...warning, severity: "error" }));
      return { line, text, exitCode: EXIT.usage, issues: [], faults };
    }
    return { line, text, exitCode: EXIT.ok, validator, issues: [], faults: [] };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError) || options.schemas) throw thrown;
    const faults = thrown.diagnostics.map((fault) =>
      fault.place ? fault : { ...fault, place: { file: IN_PAYLOAD } },
    );
    return { line, text, exitCode: exitCodeFor(faults), issues: [], faults };
  }
}

function validatorFor(value: unknown, runtime: UcpRuntime, options: JudgeOptions): Promise<RuntimeValidator> {
  const { schemas, op, def } = options;
  if (!schemas) return runtime.forPayload(value, options);
  const ucp = isObject(value) && isObject(value.ucp) ? value.ucp : undefined;
  const isResponse = runtime.options.infer ? ucp !== undefined : ucp?.capabilities !== undefined;
  const direction = options.direction ?? (isResponse ? "response" : "request");
  const ucpVersion = typeof ucp?.version === "string" ? ucp.version : undefined;
  return runtime.forSchema(schemas, { direction, op, def, ucpVersion });
}
