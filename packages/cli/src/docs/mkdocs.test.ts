import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const IMAGE = Buffer.from([0x89, 0xff, 0x00, 0x0d, 0x0a]);

function checkout() {
  const folder = tempFolder({
    "mkdocs.yml": "extra:\n  ucp_version: 2031-05-06\n  icon: !!python/name:some.module\n",
    "source/schemas/ucp.json": { type: "object" },
    "source/schemas/kite.json": { required: ["span"], properties: { span: { type: "integer" } } },
    "docs/index.md": "{{ ucp_version }}",
    "docs/spec/kite.md": `{{ schema_fields('kite') }}\n\n<!-- ucp:example schema=kite -->\n~~~json\n{"span": 2}\n~~~\n`,
  });
  const at = (path: string) => join(folder, path);
  writeFileSync(at("docs/spec/kite.png"), IMAGE);
  const render = (...flags: string[]) => runCli(["docs", "render", at("docs"), "--out", at("out"), ...flags]);
  return { at, render, read: (path: string) => readFileSync(at(path), "utf8") };
}

test("pages in a checkout of the UCP repository are read against its schemas, unless a release is named", async () => {
  const { at } = checkout();
  expect((await runCli(["docs", "check", at("docs/spec/kite.md")])).stdout).toContain("1 passed, 0 failed");
  expect((await runCli(["docs", "check", at("docs"), "--release", "2026-01-11"])).code).toBe(1);
});

test("beside mkdocs.yml, the output is a whole docs_dir with the site's version", async () => {
  const { at, render, read } = checkout();
  expect((await render()).code).toBe(0);
  expect(read("out/index.md")).toBe("2031-05-06");
  expect(read("out/spec/kite.md")).toMatch(/~~~\n\n<style>.*nowrap.*<\/style>\n$/);
  expect(readFileSync(at("out/spec/kite.png"))).toEqual(IMAGE);
  expect((await render("--check")).code).toBe(0);
  writeFileSync(at("docs/spec/kite.png"), Buffer.from([0x89, 0xfe, 0x00, 0x0d, 0x0a]));
  expect((await render("--check")).stdout).toMatch(/^stale: .*kite\.png\n$/);
  rmSync(at("docs/spec/kite.png"));
  expect((await render()).code).toBe(0);
  expect(existsSync(at("out/spec/kite.png"))).toBe(false);
});

test("--no-mkdocs writes the pages alone", async () => {
  const { at, render, read } = checkout();
  expect((await render("--no-mkdocs")).code).toBe(0);
  expect(read("out/spec/kite.md")).not.toContain("<style>");
  expect(existsSync(at("out/spec/kite.png"))).toBe(false);
});
