import { spawn } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

function project(pages: Record<string, unknown>) {
  const folder = tempFolder({
    "2030-01-02/pet.json": { required: ["name"], properties: { name: { type: "string" } } },
    ...pages,
  });
  const at = (path: string) => join(folder, path);
  const docs = (command: string, ...args: string[]) =>
    runCli(["docs", command, at("pages"), "--source", at("2030-01-02"), ...args]);
  return { at, docs };
}

test("render writes the pages, and --check finds them stale after an edit", async () => {
  const { at, docs } = project({
    "pages/a/pet.md": "\ufeff# {{ ucp_version }}\n\n{{ schema_fields('pet') }}\n",
  });
  expect((await docs("render", "--out", at("out"), "--check")).code).toBe(1);
  expect(existsSync(at("out"))).toBe(false);
  expect((await docs("render", "--out", at("out"))).code).toBe(0);
  expect(readFileSync(at("out/a/pet.md"), "utf8")).toMatch(/^\ufeff# 2030-01-02\n[\s\S]*`name` \| string/);
  expect((await docs("render", "--out", at("out"), "--check")).code).toBe(0);
  writeFileSync(at("pages/a/pet.md"), "new");
  expect(await docs("render", "--out", at("out"), "--check")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/stale: .*pet.md/),
  });
});

test("render reports every mistake with its page and line, and writes nothing", async () => {
  const { at, docs } = project({
    "pages/a.md": "\n{{ schema_fields('pets') }}",
    "pages/b.md": "{{ nope() }}",
  });
  const { code, stderr } = await docs("render", "--out", at("out"));
  expect(code).toBe(2);
  expect(stderr).toMatch(/a\.md:2:1: error.*Did you mean "pet"\?.*b\.md:1:1: error/s);
  expect(existsSync(at("out"))).toBe(false);
});

test("render replaces neither its pages nor what generate wrote", async () => {
  const { at, docs } = project({ "pages/a.md": "{{ ucp_version }}" });
  expect((await docs("render", "--out", at("pages"))).code).toBe(2);
  expect(readFileSync(at("pages/a.md"), "utf8")).toBe("{{ ucp_version }}");
  await runCli(["generate", "--source", at("2030-01-02"), "--out", at("out"), "--emit", "schemas"]);
  expect((await docs("render", "--out", at("out"))).code).toBe(2);
  expect(existsSync(at("out/schemas"))).toBe(true);
});

test.each(["pages", "pages/pet.md"])(
  "render %s --watch follows saves that replace the file",
  async (pages) => {
    const { at } = project({ "pages/pet.md": "one" });
    const bin = fileURLToPath(new URL("../../bin/ucpc.js", import.meta.url));
    const args = ["docs", "render", pages, "--source", "2030-01-02", "--out", "pages/out", "--watch"];
    const child = spawn(process.execPath, [bin, ...args], { cwd: at(".") });
    onTestFinished(() => void child.kill());
    let log = "";
    child.stderr.on("data", (chunk) => (log += chunk));
    const until = (check) => vi.waitFor(check, { timeout: 20_000 });
    const shows = (text) => until(() => expect(readFileSync(at("pages/out/pet.md"), "utf8")).toContain(text));
    const save = (path, text) => {
      writeFileSync(at("draft"), text);
      renameSync(at("draft"), at(path));
    };
    await shows("one");
    save("pages/pet.md", "{{ nope() }}");
    await until(() => expect(log).toContain("unknown-macro"));
    save("pages/pet.md", "{{ schema_fields('pet') }}");
    await shows("`name`");
    for (const field of ["age", "breed"]) {
      save("2030-01-02/pet.json", JSON.stringify({ properties: { [field]: { type: "string" } } }));
      await shows(field);
    }
  },
);

test("check ends with its counts, and gives the line of each failure", async () => {
  const block = (annotation: string, body: string) =>
    `<!-- ucp:example ${annotation} -->\n\`\`\`json\n${body}\n\`\`\`\n`;
  const { docs } = project({
    "pages/a.md": block("schema=pet", '{"name": 1}') + block("schema=pet", '{"name": "a"}'),
    "pages/b.md": block('skip reason="why"', "") + block("schema=cat", "{}"),
  });
  const { code, stdout } = await docs("check");
  expect(code).toBe(1);
  expect(stdout).toMatch(/a\.md:3:1: error: \$\.name/);
  expect(stdout).toMatch(/\n1 passed, 1 failed, 1 errors, 1 skipped\n$/);
});

test.each([
  ["a missing folder", {}, 3],
  ["a folder without pages", { "pages/a.txt": "" }, 2],
  ["a page that is not UTF-8", { "pages/a.md": Uint8Array.of(0xff, 0xfe, 0x41) }, 2],
])("%s is refused", async (_, files, code) => {
  expect(await project(files).docs("check")).toMatchObject({ code, stdout: "" });
});
