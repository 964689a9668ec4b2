import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The built command. Benchmarks run it as users do. */
export const UCPC = fileURLToPath(new URL("../packages/cli/bin/ucpc.js", import.meta.url));

/** One line of the report: a ratio to a peer measured in the same run, and the bound that it should keep. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
  detail?: string;
}

/** Each file in `suites/` exports one of these as `run`. */
export type Suite = () => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1] ?? Number.NaN;
}

/** The median wall time in milliseconds of each Node command line. They take turns, so load hits all alike. */
export function timeProcesses(commands: readonly (readonly string[])[], rounds = 7): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, args] of commands.entries()) {
      const start = performance.now();
      const { status, stderr } = spawnSync(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
      times[index]?.push(performance.now() - start);
      // Status 1 means findings, unless Node itself gave it for an uncaught error.
      const crashed = status !== 0 && (status !== 1 || stderr.includes("\n    at "));
      if (crashed) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
    }
  }
  return times.map(median);
}

/** The peak resident memory of a Node command line, in megabytes. */
export function peakMegabytes(args: readonly string[]): number {
  // On Linux a child's maxRSS starts at its parent's size, which VmHWM does not.
  const peak =
    process.platform === "linux"
      ? 'parseInt(process.getBuiltinModule("fs").readFileSync("/proc/self/status","utf8").split("VmHWM:")[1])'
      : "process.resourceUsage().maxRSS";
  const report = `process.on("exit",()=>console.error("peak",${peak}))`;
  const { stderr } = spawnSync(process.execPath, ["--import", `data:text/javascript,${report}`, ...args], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  return Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1024;
}

/** A new folder that is removed when the benchmark ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "ucp-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One time as a multiple of another. */
export function ratio(time: number, peer: number): Pick<Figure, "value" | "detail"> {
  return { value: time / peer, detail: `${Math.round(time)} ms against ${Math.round(peer)} ms` };
}
