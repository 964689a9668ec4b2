import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fencesIn } from "../samples.test-util.js";
import { ROOT } from "../workspace.js";
import { copyWorkTree, env, packing, run, tool } from "./packing.test-util.js";

const { scratch } = packing();

/** Waits for the server's own word that it listens, so that no later step can reach another program on its port. */
function serve(cwd, command) {
  const server = spawn("bash", ["-c", command], {
    cwd,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  // npx starts the server as a child of its own, so the whole group must end.
  onTestFinished(() => void (server.exitCode === null && process.kill(-server.pid)));
  return new Promise((resolve, reject) => {
    server.stdout.once("data", resolve);
    server.once("exit", () => reject(new Error(`${command.trim()} ended before it listened.`)));
  });
}

test("the getting-started page works as written, from a fresh clone", async () => {
  let cwd = join(scratch, "clone");
  copyWorkTree(cwd);
  let printed = "";
  for (const { name, info, code } of fencesIn(join(ROOT, "docs/getting-started.md"))) {
    const [, file] = /^ts file=(.+)$/.exec(info) ?? [];
    if (file) writeFileSync(join(cwd, file), code);
    else if (info === "sh serve") await serve(cwd, code);
    else if (info === "text")
      for (const line of code.trim().split("\n")) expect(printed, name).toContain(line);
    else if (info === "sh") {
      printed = run(cwd, "bash", "-euo", "pipefail", "-c", `${code}pwd > "$0"`, join(scratch, "cwd"));
      cwd = readFileSync(join(scratch, "cwd"), "utf8").trim();
    } else throw new Error(`${name}: no step is marked "${info}".`);
  }

  // The last step is the check, of which the page promises one warning.
  expect(printed.match(/^(FAIL|WARN) +[\w.-]+/gm)).toEqual([
    expect.stringMatching(/WARN +signature.completion/),
  ]);
  run(
    cwd,
    tool("tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "buy.ts",
    "shop.ts",
  );
});
