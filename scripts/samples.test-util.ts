import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "./workspace.js";

/** The fenced blocks of a page in order, each named for its page and line. */
export function fencesIn(page) {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^(`{3,})(.*)\n([\s\S]*?)^\1$/gm)].map((match) => ({
    name: `${relative(ROOT, page)}:${text.slice(0, match.index).split("\n").length}`,
    info: match[2],
    code: match[3],
  }));
}

/** The fenced blocks whose info string is exactly `info`. */
function blocksIn(pages, info) {
  return pages.flatMap(fencesIn).filter((block) => block.info === info);
}

const stemOf = (name) => name.replace(/\W+/g, "_");

function expectSuccess(cwd, command, ...args) {
  const env = { ...process.env, PATH: `${join(ROOT, "node_modules/.bin")}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
}

/** Declares a test for each `ts` and `sh run` block of these pages, and for each further module. */
export function testSamples(label, pages, furtherModules = []) {
  // Inside the checkout, so that the samples find the built packages.
  const scratch = join(ROOT, ".tmp", label);
  const modules = [...blocksIn(pages, "ts"), ...furtherModules];

  beforeAll(() => {
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch, { recursive: true });
    for (const { name, code } of modules) writeFileSync(join(scratch, `${stemOf(name)}.mts`), code);
    const compilerOptions = {
      strict: true,
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      skipLibCheck: true,
    };
    writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    expectSuccess(scratch, "tsc", "-p", ".");
  });
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  test.each(modules)("the module at $name compiles and runs", ({ name }) => {
    expectSuccess(ROOT, process.execPath, join(scratch, `${stemOf(name)}.mjs`));
  });

  test.each(blocksIn(pages, "sh run"))("the commands at $name succeed", ({ name, code }) => {
    const folder = join(scratch, stemOf(name));
    mkdirSync(folder);
    expectSuccess(folder, "bash", "-euo", "pipefail", "-c", code.replaceAll("npx ucpc", "ucpc"));
  });
}
