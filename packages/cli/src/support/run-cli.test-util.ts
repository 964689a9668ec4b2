import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { onTestFinished } from "vitest";
import { main, type ProgramName } from "../index.js";

/** Runs the CLI in this process. */
export async function runCli(
  args: string[],
  { stdin = "" as string | Uint8Array, program = "ucpc" as ProgramName } = {},
) {
  const result = { code: 0, stdout: "", stderr: "" };
  result.code = await main(args, program, {
    stdin: Readable.from([Buffer.from(stdin)]),
    stdout: { write: (text) => (result.stdout += text) },
    stderr: { write: (text) => (result.stderr += text) },
  });
  return result;
}

/** A folder that is removed when the test ends. Anything but text or bytes is written as JSON. */
export function tempFolder(files: Record<string, unknown> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "ucpc-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, path), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}
