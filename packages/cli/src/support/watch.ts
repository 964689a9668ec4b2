import { existsSync, watch } from "node:fs";
import { resolve, sep } from "node:path";
import { DiagnosticError } from "@ucp/core";
import type { Context } from "./context.js";
import { printDiagnostics } from "./report.js";

const SETTLE_MS = 100;

/** Runs a job now and after each change under `paths`, until the process is stopped. */
export async function watchAndRun(
  paths: readonly string[],
  out: string,
  job: () => Promise<unknown>,
  context: Context,
): Promise<never> {
  let wake: () => void = () => {};
  let changed = true;
  for (const path of paths.filter((one) => existsSync(one))) {
    watch(path, { recursive: true }, (_, name) => {
      if (`${resolve(path, name ?? "")}${sep}`.startsWith(`${resolve(out)}${sep}`)) return;
      changed = true;
      wake();
    });
  }
  for (;;) {
    if (!changed) await new Promise<void>((done) => (wake = done));
    await new Promise((done) => setTimeout(done, SETTLE_MS));
    changed = false;
    try {
      await job();
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      printDiagnostics(thrown.diagnostics, context);
    }
    context.stderr.write("Watching for changes.\n");
  }
}
