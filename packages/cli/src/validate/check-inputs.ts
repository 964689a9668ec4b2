import { resolve } from "node:path";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "@ucp/core";
import type { UcpRuntime } from "@ucp/core/runtime";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import { EXIT } from "../support/context.js";
import { exitCodeFor } from "../support/report.js";
import { asProgramCounts } from "./exit-status.js";
import type { Input } from "./inputs.js";
import { type JudgeOptions, judge, type Verdict } from "./judge.js";
import type { Progress } from "./progress.js";
import type { Reporter } from "./reporter.js";

/** Judges and reports every document, and gives the gravest exit status among them. */
export async function checkInputs(
  inputs: readonly Input[],
  start: () => UcpRuntime,
  options: JudgeOptions,
  reporter: Reporter,
  progress: Progress,
): Promise<number> {
  let exitCode: number = EXIT.ok;
  let file = "";
  const report = (verdict: Verdict): void => {
    reporter.report(file, verdict);
    const isUnjudged = verdict.exitCode === EXIT.usage;
    exitCode = Math.max(
      exitCode,
      isUnjudged ? exitCodeFor(asProgramCounts(verdict.faults, progress.context.program)) : verdict.exitCode,
    );
  };
  try {
    const runtime = start();
    const { trace } = runtime.options;
    for (const input of inputs) {
      file = input.file;
      trace?.("load", `reading payload ${file}`);
      const forFile = { ...options, isProfile: isProfilePath(resolve(file)) };
      let [documents, failed] = [0, 0];
      for await (const batch of input.batches()) {
        for (const document of batch) {
          const verdict = await judge(document, runtime, forFile);
          if (documents++ === 0 && verdict.validator)
            trace?.("validate", `validating as ${verdict.validator.description}`);
          if (verdict.exitCode !== EXIT.ok) failed++;
          report(verdict);
        }
        await reporter.flush();
        if (batch[0]?.line !== undefined) progress.draw(input, documents, failed);
      }
      if (documents === 0) {
        report(
          unjudged([
            errorDiagnostic("invalid-json", "The input is empty.", "Check what wrote it.", { file }),
          ]),
        );
      }
    }
    progress.erase();
    reporter.finish();
  } catch (thrown) {
    progress.erase();
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    report(unjudged(thrown.diagnostics));
  }
  await reporter.flush();
  return exitCode;
}

function unjudged(faults: readonly Diagnostic[]): Verdict {
  return { line: undefined, text: "", exitCode: exitCodeFor(faults), issues: [], faults };
}
