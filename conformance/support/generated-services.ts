import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { runCli } from "../../packages/cli/src/support/run-cli.test-util.js";

/** Gives a function that runs `ucpc generate` and loads the output, which is removed after the file's tests. */
export function servicesGenerator() {
  const parent = mkdtempSync(join(tmpdir(), "ucp-services-"));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  const require = createRequire(import.meta.url);
  return async (args: string[], emit = "services") => {
    const out = mkdtempSync(join(parent, "out-"));
    const { code, stderr } = await runCli(["generate", ...args, "--emit", emit, "--out", out]);
    if (code !== 0) throw new Error(stderr);
    const documentsIn = (folder: string) =>
      (readdirSync(out).includes(folder) ? readdirSync(join(out, folder)) : []).map((name) =>
        JSON.parse(readFileSync(join(out, folder, name), "utf8")),
      );
    const validators = require(join(out, "validators/index.js"));
    return { out, documentsIn, validators, ...require(join(out, "services/index.js")) };
  };
}
