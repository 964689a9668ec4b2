import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const sound = (name, more = {}) => ({ $id: `https://example.com/${name}`, description: "A thing.", ...more });
const MIXED = {
  "bad.json": sound("bad.json", { items: { $ref: "gone.json" } }),
  "good.json": sound("good.json"),
  "types/bare.json": { description: "A thing.", type: "string" },
};

test("JSON has ucp-schema's shape", async () => {
  const path = tempFolder(MIXED);
  const { code, stdout } = await runCli(["lint", path, "--format", "json"]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    ...{ path, files_checked: 3, passed: 2, failed: 1, errors: 1, warnings: 1 },
    results: [
      {
        file: "bad.json",
        status: "error",
        diagnostics: [
          { severity: "error", code: "E002", file: join(path, "bad.json"), path: "/items/$ref", line: 5 },
        ],
      },
      { file: "good.json", status: "ok" },
      { file: "types/bare.json", status: "warning", diagnostics: [{ code: "W002", path: "/" }] },
    ],
  });
});

test("warnings fail only with --strict", async () => {
  const file = join(tempFolder(MIXED), "types/bare.json");
  expect((await runCli(["lint", file])).code).toBe(0);
  const { code, stdout } = await runCli(["lint", file, "--strict", "--format", "json"]);
  expect([code, JSON.parse(stdout).failed]).toEqual([1, 1]);
});

test("text shows source lines, and --quiet leaves out warnings", async () => {
  const path = tempFolder(MIXED);
  const { stdout } = await runCli(["lint", path]);
  expect(stdout).toContain('5 |     "$ref": "gone.json"');
  expect(stdout).toContain("[W002]");
  expect(stdout).toMatch(/3 files checked: 1 error, 1 warning\.\n$/);
  expect((await runCli(["lint", path, "-q"])).stdout).not.toContain("[W002]");
});

test.each([
  ["sarif", '"ruleId": "E002"'],
  ["github", "line=5,col=5,title=E002::"],
  ["markdown", "- **error** `E002`"],
])("--format %s", async (format, expected) => {
  expect((await runCli(["lint", tempFolder(MIXED), "--format", format])).stdout).toContain(expected);
});

test.each([
  ["a bad flag value", (path) => [path, "--format", "jsno"], "jsno"],
  ["a missing path", (path) => [join(path, "gone")], "does not exist"],
  ["no path", () => [], "missing required argument"],
  ["a folder with no schema", () => [tempFolder({ "package.json": { name: "a" } })], "No schema was found"],
  ["an unknown release", (path) => [path, "--release", "2020-01-01"], "is not shipped"],
])("%s exits with 2", async (_, argsFor, expected) => {
  const { code, stdout, stderr } = await runCli(["lint", ...argsFor(tempFolder(MIXED))]);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(expected);
});

test("settings apply by paths from the config file, and an unknown rule is refused at its line", async () => {
  const run = (rule) => {
    const rules = [{ rule, level: "warning", paths: ["schemas/bad.json"], reason: "It is generated later." }];
    const folder = tempFolder({
      "ucp.config.json": { lint: { rules } },
      "schemas/bad.json": MIXED["bad.json"],
    });
    return runCli(["lint", folder, "--config", join(folder, "ucp.config.json")]);
  };
  expect(await run("E002")).toMatchObject({ code: 0, stdout: expect.stringContaining("warning: No schema") });
  expect(await run("E0002")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/ucp\.config\.json:5:.*"E0002"/),
  });
});

test("as ucp-schema, what passed that tool still passes", async () => {
  const properties = {
    remote: { $ref: "https://ucp.dev/schemas/nothing.json" },
    link: { type: "string", format: "uri", examples: ["not a URI"] },
    size: { enum: ["s", "m"], default: "l" },
  };
  const schema = {
    $id: "https://example.com/other.json",
    name: "dev.ucp.a",
    properties,
    additionalProperties: false,
  };
  const args = ["lint", tempFolder({ "a.json": schema, "notes.yaml": "a: [" }), "--strict"];
  expect((await runCli(args)).code).toBe(1);
  expect(await runCli(args, { program: "ucp-schema" })).toMatchObject({
    code: 0,
    stdout: "1 file checked, all passed.\n",
  });
});

test("--rules lists each code with its level", async () => {
  expect((await runCli(["lint", "--rules"])).stdout).toMatch(/^dead-branch +error +A "oneOf" branch/m);
});

test("the shipped schemas pass with this repository's settings", async () => {
  const root = fileURLToPath(new URL("../../../..", import.meta.url));
  const result = await runCli([
    "lint",
    join(root, "schemas"),
    "--strict",
    "--config",
    join(root, "ucp.config.json"),
  ]);
  expect(result).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^\d+ files checked \(\d+ as plain data\), all passed/),
  });
});

test("a folder's .well-known/ucp is linted as a profile, and its neighbours are not read", async () => {
  const path = tempFolder({ "site/.well-known/ucp": { name: "A shop" }, "site/.well-known/other.json": "{" });
  for (const folder of [path, join(path, "site")]) {
    const { code, stdout } = await runCli(["lint", folder]);
    expect(code).toBe(1);
    expect(stdout).toMatch(/not a UCP profile.*1 file checked/s);
  }
});
