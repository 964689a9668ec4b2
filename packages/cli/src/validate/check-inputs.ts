import { resolve } from "node:path";
import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import { type RuntimeOptions, UcpRuntime } from "@ucp/core/runtime";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import { EXIT } from "../support/context.js";
import { exitCodeFor } from "../support/report.js";
import { asProgramCounts } from "./exit-status.js";
import type { Input } from "./inputs.js";
import { Judge, type JudgeOptions } from "./judge.js";
import type { Progress } from "./progress.js";
import type { Reporter } from "./reporter.js";
import { ThreadPool } from "./thread-pool.js";
import { UniqueColumns } from "./unique.js";
import { unjudged, type Verdict } from "./verdict.js";
import { verdictsOn } from "./verdict-stream.js";

/** Judges and reports every document, and gives the gravest exit status among them. */
export async function checkInputs(
  inputs: readonly Input[],
  runtimeOptions: () => RuntimeOptions,
  options: JudgeOptions & { threads: number | undefined },
  reporter: Reporter,
  progress: Progress,
): Promise<number> {
  let exitCode: number = EXIT.ok;
  let file = "";
  let pool: ThreadPool | undefined;
  const unique = new UniqueColumns(options.unique ?? []);
  const report = (judged: Verdict): void => {
    const verdict = unique.check(file, judged);
    reporter.report(file, verdict);
    const isUnjudged = verdict.exitCode === EXIT.usage;
    exitCode = Math.max(
      exitCode,
      isUnjudged ? exitCodeFor(asProgramCounts(verdict.faults, progress.context.program)) : verdict.exitCode,
    );
  };
  try {
    const runtime = new UcpRuntime(runtimeOptions());
    const { trace } = runtime.options;
    pool = new ThreadPool({ runtime: runtime.options, options }, options.threads);
    for (const input of inputs) {
      file = input.file;
      trace?.("load", `reading payload ${file}`);
      const judge = new Judge(runtime, { ...options, isProfile: isProfilePath(resolve(file)) });
      let [documents, failed] = [0, 0];
      for await (const verdicts of verdictsOn(input, judge, pool)) {
        for (const verdict of verdicts) {
          if (documents === 0 && verdict.validator)
            trace?.("validate", `validating as ${verdict.validator.description}`);
          documents += verdict.count ?? 1;
          if (verdict.exitCode !== EXIT.ok) failed++;
          report(verdict);
        }
        await reporter.flush();
        if (verdicts[0]?.line !== undefined) progress.draw(input, documents, failed);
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
  } finally {
    await pool?.close();
  }
  await reporter.flush();
  return exitCode;
}
