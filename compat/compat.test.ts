import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "../packages/cli/src/support/run-cli.test-util.js";
import { testSamples } from "../scripts/samples.test-util.js";
import { flagsIn, jsonIn, runIn } from "./commands.js";

const releases = readdirSync(import.meta.dirname, { withFileTypes: true }).filter((one) => one.isDirectory());

/** A program that names every export, and so fails to compile or to load if one is gone or is now only a type. */
function importEverything(exported) {
  const list = (names, index) => (names.match(/\S+/g) ?? []).map((name) => `${name} as ${name}_${index}`);
  const lines = Object.entries(exported).flatMap(([specifier, { values, types }], index) => [
    `export { ${list(values, index)} } from "${specifier}";`,
    `export type { ${list(types, index)} } from "${specifier}";`,
  ]);
  return { name: "every export", code: lines.join("\n") };
}

const PROSE = new Set(["message", "remedy", "help", "cause", "description", "text", "markdown"]);

/** Wording may improve, and members may be added. */
function promised(value, key) {
  if (typeof value === "string") return PROSE.has(key) ? expect.any(String) : value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => promised(item));
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, promised(member, name)]));
}

describe.each(releases.map(({ name }) => name))("what release %s promised", (release) => {
  const folder = join(import.meta.dirname, release);
  const project = join(folder, "project");
  const read = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));

  testSamples(`compat-${release}`, [join(folder, "samples.md")], [importEverything(read("exports.json"))]);

  test.each(Object.entries(read("flags.json")))(
    "%s takes every flag that it took",
    async (command, flags) => {
      const [program, ...args] = command.split(" ");
      const { stdout } = await runCli([...args, "--help"], { program });
      expect(flagsIn(stdout)).toEqual(expect.arrayContaining(flags.split(", ")));
    },
  );

  test.each(read("outputs.json"))(
    "$command gives the same status and JSON",
    ({ command, status, output }) => {
      const now = runIn(project, command);
      expect({ status: now.status, output: jsonIn(now.stdout) }).toMatchObject({
        status,
        output: promised(output),
      });
    },
  );

  test("its config opens, and its output manifest says which files may be replaced or removed", () => {
    const written = read("project/out/.ucpc-output.json").files;
    const { status } = runIn(project, "ucpc generate --source schemas/note.json", (copy) => {
      const left = written.filter((path) => existsSync(join(copy, "out", path)));
      expect(left.length).toBeGreaterThan(0);
      expect(left.length).toBeLessThan(written.length);
      expect(readFileSync(join(copy, "out/mine.txt"), "utf8")).toBe("Not generated.\n");
    });
    expect(status).toBe(0);
  });
});
