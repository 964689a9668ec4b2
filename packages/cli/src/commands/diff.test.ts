import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { cartWith, tempRepository } from "../diff/repository.test-util.js";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

function enter(folder) {
  const previous = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(previous));
  return folder;
}

const versions = (before, after) => enter(tempFolder({ "old/cart.json": before, "new/cart.json": after }));
const diff = (...args) => runCli(["diff", ...args]);

test.each([
  [cartWith(), [], 0],
  [cartWith("id"), [], 1],
  [cartWith("id"), ["--fail-on", "never"], 0],
  [{ ...cartWith(), default: {} }, [], 0],
  [{ ...cartWith(), default: {} }, ["--fail-on", "risky"], 1],
  ["{", [], 2],
  [cartWith(), ["--format", "jsno"], 2],
])("exit status %#", async (after, flags, code) => {
  versions(cartWith(), after);
  expect((await diff("old", "new", ...flags)).code).toBe(code);
});

test("two files are compared whatever they are called", async () => {
  enter(tempFolder({ "v1.json": { type: "string" }, "v2.json": { type: "string" } }));
  expect(JSON.parse((await diff("v1.json", "v2.json", "--format", "json")).stdout)).toEqual({
    bump: "none",
    changes: [],
  });
});

test("a shipped release is named by its date", async () => {
  expect(await diff("2026-01-11", "2026-01-11")).toEqual({
    code: 0,
    stdout: "No wire change. Version bump: none.\n",
    stderr: "",
  });
  expect(await diff("2026-01-11", "2020-01-01")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("2026-04-08"),
  });
});

test("a missing folder is a file error, and nothing is reported as removed", async () => {
  versions(cartWith(), cartWith());
  expect(await diff("old", "nwe")).toMatchObject({
    code: 3,
    stdout: "",
    stderr: expect.stringContaining("nwe"),
  });
});

test("it writes a migration note, and one changeset however often it runs", async () => {
  versions(cartWith(), cartWith("id"));
  for (const _ of [1, 2])
    await diff("old", "new", "--changeset", "@acme/schemas", "--migration", "notes/next.md");
  const changesets = readdirSync(".changeset").map((name) => readFileSync(join(".changeset", name), "utf8"));
  expect(changesets).toEqual([expect.stringContaining('"@acme/schemas": major')]);
  expect(readFileSync("notes/next.md", "utf8")).toContain('`/id`: "id" is now required.');
});

describe("git refs", () => {
  const snapshot = (folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);

  test("a ref is read without touching the work tree or the repository", async () => {
    const { folder, write } = tempRepository({ "my schemas/cart.json": cartWith() });
    write("my schemas/cart.json", { ...cartWith(), properties: {} });
    const before = snapshot(enter(folder));
    const { code, stdout } = await diff("main:my schemas", "my schemas");
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/^main:my schemas\/cart\.json:6:5: breaking: "id" is removed/),
    ]);
    expect(snapshot(folder)).toEqual(before);
  });

  test("a file outside the path is read from the same commit", async () => {
    const { folder, write, commit } = tempRepository({
      "api/cart.json": { $ref: "../types/id.yaml" },
      "types/id.yaml": "type: string",
    });
    write("types/id.yaml", "type: integer");
    commit();
    enter(join(folder, "api"));
    expect((await diff("HEAD~1:.", "HEAD:api")).stdout).toContain("from string to integer");
  });

  test.each([
    ["nope:schemas", 'The git ref "nope" does not exist.'],
    ["two words; $x:schemas", 'The git ref "two words; $x" does not exist.'],
    ["main:elsewhere", 'has no JSON or YAML file at "elsewhere"'],
    ["main:../up", 'has no JSON or YAML file at "../up"'],
  ])("%s gives a clear error", async (operand, message) => {
    enter(tempRepository({ "schemas/cart.json": cartWith() }).folder);
    expect(await diff(operand, "schemas")).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("outside a repository it says so", async () => {
    versions(cartWith(), cartWith());
    expect((await diff("main:old", "new")).stderr).toContain("cannot open a repository");
  });
});

test.each(["schemas", "HEAD:schemas"])(
  "SARIF against %s names only files that are in the checkout",
  async (now) => {
    const { folder, git, write, commit } = tempRepository({
      "schemas/cart.json": cartWith(),
      "schemas/types/note.json": { type: "string" },
      "schemas/types/tag.json": { type: "integer" },
    });
    git("rm", "--quiet", "schemas/types/note.json");
    write("schemas/cart.json", cartWith("id"));
    commit();
    enter(folder);
    const { results } = JSON.parse((await diff("HEAD~:schemas", now, "--format", "sarif")).stdout).runs[0];
    expect(results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri)).toEqual([
      "schemas/cart.json",
      "schemas/types/tag.json",
    ]);
    expect(results[0].message.text).toContain("invalid now: {{}}");
    expect(results[1].message.text).toContain("It was in types/note.json");
  },
);
