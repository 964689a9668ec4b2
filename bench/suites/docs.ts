import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusPath } from "../../conformance/support/corpus.js";
import { median, type Suite, timeProcesses, UCPC } from "../measure.js";

const ROUNDS = 9;

export const run: Suite = async () => {
  const inCorpus = (folder: string): string => corpusPath("reference", "ucp", "2026-08-22", folder);
  const inputs = [inCorpus("docs"), "--source", inCorpus("source")];
  const out = mkdtempSync(join(tmpdir(), "ucp-bench-"));
  const render = [UCPC, "docs", "render", ...inputs, "--out", out];
  const check = [UCPC, "docs", "check", ...inputs, "--scaffolds", inCorpus("scaffolds")];
  try {
    for (const command of [render, check]) {
      const { status, stderr } = spawnSync(process.execPath, command);
      if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
    }
    const rounds = Array.from({ length: ROUNDS }, () => {
      // Every round writes every page.
      rmSync(out, { recursive: true, force: true });
      return timeProcesses([["-e", "0"], render, check], 1);
    });
    const timeOf = (column: number): number => median(rounds.map((times) => times[column] ?? Number.NaN));
    return ["Render the 2026-08-22 pages", "Check their examples"].map((name, index) => ({
      name,
      value: timeOf(index + 1) / timeOf(0),
      unit: "× node -e 0",
      atMost: 15,
      detail: `${Math.round(timeOf(index + 1))} ms against ${Math.round(timeOf(0))} ms`,
    }));
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
};
