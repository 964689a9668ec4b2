import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { corpusPath } from "../../conformance/support/corpus.js";
import { median, ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";

const ROUNDS = 9;

export const run: Suite = async () => {
  const inCorpus = (folder: string): string => corpusPath("reference", "ucp", "2026-08-22", folder);
  const inputs = [inCorpus("docs"), "--source", inCorpus("source")];
  const out = scratchFolder();
  const render = [UCPC, "docs", "render", ...inputs, "--out", out];
  const check = [UCPC, "docs", "check", ...inputs, "--scaffolds", inCorpus("scaffolds")];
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
    ...ratio(timeOf(index + 1), timeOf(0)),
    unit: "× node -e 0",
    atMost: 15,
  }));
};
