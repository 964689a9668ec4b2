import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { tempFolder } from "./support/run-cli.test-util.js";

const UCPC = fileURLToPath(new URL("../bin/ucpc.js", import.meta.url));

// `true` has closed the pipe before the command writes to it.
test.skipIf(process.platform === "win32").each([
  ["ucpc diff old new | true", 1],
  ["ucpc diff old old | true", 0],
  ["ucpc lint broken | true", 1],
  ["ucpc validate absent.json 2>&1 | true", 3],
  ["yes 1 | ucpc validate --schema old/a.json --json | true", 141],
])("%s ends with %i", (line, status) => {
  const cwd = tempFolder({
    "old/a.json": { type: "integer" },
    "new/a.json": { type: "string" },
    "broken/a.json": "{",
  });
  const script = `ucpc() { "$NODE" "$UCPC" "$@"; }; ${line}; echo "\${PIPESTATUS[@]: -2:1}"`;
  const env = { ...process.env, NODE: process.execPath, UCPC };
  expect(spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8" }).stdout).toBe(`${status}\n`);
});
