import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildModel, loadSchemas } from "@ucp/core";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../../packages/cli/src/support/run-cli.test-util.js";

const folders = readdirSync(import.meta.dirname, { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
);

test.each(folders.map(({ name }) => name))(
  "%s says what it extends, lints clean and has a reference page",
  async (name) => {
    const folder = join(import.meta.dirname, name);
    const set = loadSchemas({ extensions: [folder] });
    const release = set.documents.find((document) => document.release)?.release;
    const proposals = buildModel(set).extensions.filter(({ document }) => !document.release);
    expect(proposals.map(({ document }) => document.value)).toMatchObject([
      {
        description: expect.stringContaining(`part of no UCP release. It extends ${release}.`),
        requires: { protocol: { min: release, max: release } },
      },
    ]);
    expect(await runCli(["lint", folder])).toMatchObject({
      code: 0,
      stdout: expect.not.stringContaining("warning"),
    });
    const out = tempFolder();
    expect((await runCli(["generate", "--extension", folder, "--emit", "docs", "--out", out])).code).toBe(0);
    const pages = readdirSync(join(out, "docs")).map((page) => page.replaceAll("_", "-"));
    expect(pages.filter((page) => page.includes(name))).not.toEqual([]);
  },
);

test("product attributes reach the Python models", async () => {
  const out = tempFolder();
  const flags = [
    "--extension",
    join(import.meta.dirname, "product-attributes"),
    "--emit",
    "types",
    "--lang",
    "python",
  ];
  expect((await runCli(["generate", ...flags, "--out", out])).code).toBe(0);
  const files = readdirSync(out, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".py"),
  );
  expect(files.map((file) => readFileSync(join(out, file), "utf8")).join()).toContain("numeric_value");
});
