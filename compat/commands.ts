import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/workspace.js";

export interface Outcome {
  status: number | null;
  stdout: string;
}

/** Runs a built program, such as `ucpc lint --json`, in a copy of a folder. */
export function runIn(folder: string, commandLine: string, inspect?: (copy: string) => void): Outcome {
  const copy = mkdtempSync(join(tmpdir(), "ucpc-compat-"));
  try {
    cpSync(folder, copy, { recursive: true });
    const [program, ...args] = commandLine.split(" ");
    const bin = join(ROOT, "bin", `${program}.js`);
    const { status, stdout } = spawnSync(process.execPath, [bin, ...args], { cwd: copy, encoding: "utf8" });
    inspect?.(copy);
    return { status, stdout: stdout.replaceAll(copy, ".") };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** Each option that a command's help lists, with `<>` or `[]` if it takes a value. */
export function flagsIn(help: string): string[] {
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]))?/gm)].flatMap(([, short, long, value]) =>
    [short, long].flatMap((flag) => (flag ? flag + ({ "<": " <>", "[": " []" }[value ?? ""] ?? "") : [])),
  );
}

/** One JSON document, or one a line. */
export function jsonIn(stdout: string): unknown[] {
  const documents = stdout.startsWith("{\n") || stdout.startsWith("[\n") ? [stdout] : stdout.split("\n");
  return documents.filter(Boolean).map((text) => JSON.parse(text));
}
