import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { buildModel, listFiles, loadSchemas } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { emitDocs, renderPages } from "@ucp/docs-macros";
import { checkExamples } from "@ucp/docs-macros/examples";
import { describe, expect, test } from "vitest";
import { runCli } from "../packages/cli/src/support/run-cli.test-util.js";
import { linksIn, rowsIn } from "../packages/docs-macros/src/docs.test-util.js";
import { requiredColumnFaults } from "../packages/docs-macros/src/emit/required-column.test-util.js";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";

function load(source: string) {
  const set = loadSchemas({ source });
  const services = loadServices(set);
  return { model: buildModel(set, { extraRoots: schemaRootsOf(services) }), services };
}

function pagesOf(date: string) {
  const folder = corpusPath("reference", "ucp", date, "docs");
  return listFiles(folder, /\.md$/).map((file) => ({
    file,
    path: relative(folder, file),
    text: readFileSync(file, "utf8"),
  }));
}

describe.each([
  ["2026-04-08", 173],
  ["2026-08-22", 202],
])("the pages of %s", (date, count) => {
  const { model, services } = load(referenceSource(date));
  const pages = pagesOf(date);
  const { files, calls } = renderPages(pages, model, { services });

  test(`all ${count} macro calls render, and the text between them is kept`, () => {
    expect(calls).toBe(count);
    for (const [index, page] of pages.entries()) {
      const rendered = files[index]?.text ?? "";
      let offset = 0;
      for (const kept of page.text.replaceAll("{{ ucp_version }}", date).split(/\{\{ *\w+\([^}]*\}\}/)) {
        offset = rendered.indexOf(kept, offset);
        expect(offset, page.path).toBeGreaterThanOrEqual(0);
        offset += kept.length;
      }
    }
  });

  test("every generated link has its anchor", () => {
    const links = linksIn(files, /\]\(((?!https?:)[^)#]*)#([A-Z]\w*)\)/g);
    expect(links.length).toBeGreaterThan(500);
    expect(links.filter(({ resolves }) => !resolves)).toEqual([]);
  });

  test("no field is a bare object, and only one that takes any value says any", () => {
    const written = new Set(pages.flatMap(({ text }) => rowsIn(text)).map(String));
    const rows = files.flatMap(({ text }) => rowsIn(text)).filter((row) => !written.has(String(row)));
    const vague = rows.filter(([, type = ""]) => /\bany\b|^(object|array)(\[\])?$/.test(type));
    expect(rows.length).toBeGreaterThan(1200);
    // A constraint expression's `const` is the value to compare with.
    expect(vague.map(([name]) => name)).toEqual(date === "2026-08-22" ? ["`const`"] : []);
  });

  test("each table's required column agrees with the validator", () => {
    const { rows, faults } = requiredColumnFaults(files, model);
    expect(rows).toBeGreaterThan(700);
    expect(faults).toEqual([]);
  });
});

test.each([
  ...referenceDates().map((date) => [`UCP ${date}`, referenceSource(date)]),
  ...listFiles(corpusPath("reference", "acp"), /^schema\.agentic_checkout\.json$/).map((file) => [
    `ACP ${relative(corpusPath("reference", "acp"), file).slice(0, 10)}`,
    join(file, "..", ".."),
  ]),
])("the reference of %s has right links and required columns", (_, source) => {
  const { model, services } = load(source);
  const files = emitDocs(model, { services });
  expect(linksIn(files).filter(({ resolves }) => !resolves)).toEqual([]);
  const { rows, faults } = requiredColumnFaults(files, model);
  expect(rows).toBeGreaterThan(100);
  expect(faults).toEqual([]);
});

describe("the examples of 2026-08-22", () => {
  const folder = corpusPath("reference", "ucp", "2026-08-22");

  test.each([
    ["with", ["--scaffolds", join(folder, "scaffolds")]],
    ["without", []],
  ])("pass %s the scaffolds", async (_, flags) => {
    const { code, stdout } = await runCli([
      "docs",
      "check",
      join(folder, "docs"),
      "--source",
      join(folder, "source"),
      ...flags,
    ]);
    expect(stdout.trimEnd().split("\n").at(-1)).toBe("319 passed, 0 failed, 0 errors, 50 skipped");
    expect(code).toBe(0);
  });

  test("fail once their amounts are text", () => {
    const pages = pagesOf("2026-08-22").map((page) => ({
      ...page,
      text: page.text.replace(/("amount": *)(-?\d+)/g, '$1"$2"'),
    }));
    const failed = checkExamples(pages, load(join(folder, "source")).model).filter(
      ({ status }) => status === "failed",
    );
    expect(failed.length).toBeGreaterThan(50);
    const lines = failed.flatMap(({ diagnostics }) => diagnostics.map(({ place }) => place?.sourceLine));
    expect(lines.filter((line) => !line?.includes('"amount"'))).toEqual([]);
  });
});
