import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { cartWith, tempRepository } from "../../packages/cli/src/diff/repository.test-util.js";
import { tempFolder } from "../../packages/cli/src/support/run-cli.test-util.js";

const workflow = parse(readFileSync(new URL("ucp-schemas.yml", import.meta.url), "utf8"));
const UCPC = fileURLToPath(new URL("../../packages/cli/bin/ucpc.js", import.meta.url));

/** Runs a step's script as the runner would, with the built command on the path. */
function runStep(name, cwd, FAIL_ON = "breaking") {
  const runner = tempFolder({ ucpc: '#!/bin/sh\nexec node "$UCPC" "$@"\n', summary: "" });
  chmodSync(join(runner, "ucpc"), 0o755);
  const [PATH, GITHUB_STEP_SUMMARY] = [runner + delimiter + process.env.PATH, join(runner, "summary")];
  const env = { ...process.env, ...workflow.env, UCPC, PATH, GITHUB_STEP_SUMMARY, FAIL_ON };
  const { run } = workflow.jobs.check.steps.find((step) => step.name === name);
  const { status, stdout } = spawnSync("bash", ["-e", "-c", run], { cwd, env, encoding: "utf8" });
  return { status, stdout, summary: readFileSync(GITHUB_STEP_SUMMARY, "utf8") };
}

function pullRequest(base, cart) {
  const { folder, write, commit } = tempRepository(base);
  write("schemas/cart.json", cart);
  commit();
  return folder;
}

test("a breaking change fails, marks its line and fills the summary, unless it is labelled", () => {
  const folder = pullRequest({ "schemas/cart.json": cartWith() }, cartWith("id"));
  expect(runStep("Find breaking changes", folder)).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^::error file=schemas\/cart\.json,line=6,/),
    summary: expect.stringContaining("Version bump: major"),
  });
  expect(runStep("Find breaking changes", folder, "never").status).toBe(0);
});

test("the pull request that adds the first schema passes", () => {
  const folder = pullRequest({ "README.md": "" }, cartWith());
  expect(runStep("Lint", folder).status).toBe(0);
  expect(runStep("Find breaking changes", folder)).toMatchObject({ status: 0, summary: "" });
});

test("a lint error fails", () => {
  const folder = pullRequest({ "README.md": "" }, { ...cartWith(), $ref: "gone.json" });
  expect(runStep("Lint", folder)).toMatchObject({ status: 1, stdout: expect.stringContaining("::error ") });
});
