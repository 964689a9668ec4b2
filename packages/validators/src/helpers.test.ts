import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import * as newest from "@ucp/validators/2026-08-25";
import { expect, test } from "vitest";
import * as helpers from "./helpers/index.js";

test("no helper's name hides a validator in the bare import", () => {
  expect(Object.keys(helpers).filter((name) => name in newest)).toEqual([]);
});

test("the helpers' types fit the generated ones", () => {
  const compiler = join(
    dirname(createRequire(import.meta.url).resolve("typescript/package.json")),
    "bin/tsc",
  );
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const run = spawnSync(compiler, [...flags, join(import.meta.dirname, "helpers.test-d.ts")], {
    encoding: "utf8",
  });
  expect({ status: run.status, output: run.stdout }).toEqual({ status: 0, output: "" });
});
