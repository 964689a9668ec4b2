import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../packages/cli/src/support/run-cli.test-util.js";
import { corpusPath } from "./support/corpus.js";

const suitePath = (...parts) => corpusPath("reference", "json-schema-test-suite", ...parts);
const REMOTES = [
  "--schema-local-base",
  suitePath("remotes"),
  "--schema-remote-base",
  "http://localhost:1234",
];

async function judge(folder, flags) {
  const schemaFile = join(tempFolder(), "schema.json");
  const tally = { right: 0, wrong: [], refused: [] };
  for (const file of readdirSync(suitePath(folder))) {
    for (const { description, schema, tests } of JSON.parse(readFileSync(suitePath(folder, file), "utf8"))) {
      writeFileSync(schemaFile, JSON.stringify(schema));
      const stdin = tests.map(({ data }) => JSON.stringify(data)).join("\n");
      const args = ["--schema", schemaFile, "--request", "--op", "create", "--lines", "--json", ...flags];
      const { code, stdout } = await runCli(["validate", ...args, ...REMOTES], { stdin });
      const results = stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line));
      for (const [index, one] of tests.entries()) {
        if (code > 1) tally.refused.push(`${file}: ${results[0].errors[0].code}`);
        else if (results[index].valid === one.valid) tally.right++;
        else tally.wrong.push(`${file}: ${description}: ${one.description}`);
      }
    }
  }
  const reasons = [...new Set(tally.refused)].join(", ");
  console.log(
    `${folder}/: ${tally.right} right, ${tally.wrong.length} wrong, ${tally.refused.length} refused ${reasons}`,
  );
  return tally;
}

test("the command gives no wrong verdict on the JSON Schema suite, and refuses at most 50 cases", async () => {
  const { right, wrong, refused } = await judge("tests", ["--no-formats"]);
  expect(wrong).toEqual([]);
  expect(right + refused.length).toBe(1299);
  expect(refused.length).toBeLessThanOrEqual(50);
});

test("the command asserts formats as the suite does", async () => {
  const { right, wrong, refused } = await judge("formats", []);
  expect([...wrong, ...refused]).toEqual([]);
  expect(right).toBeGreaterThan(0);
});
