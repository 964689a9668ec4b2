import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runCli } from "../../packages/cli/src/support/run-cli.test-util.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const validate = (name) =>
  runCli(["validate", here(name), "--schema", here("product.schema.json"), "--unique", "id"]);

test("the clean feed passes", async () => {
  expect(await validate("products.csv")).toMatchObject({ code: 0, stdout: "3 rows: 3 valid, 0 invalid\n" });
});

test("the other gives the four errors that the manual shows", async () => {
  const errors = (await validate("with-mistakes.csv")).stdout.match(/with-mistakes\.csv:\d+: error.*/g);
  expect(errors).toHaveLength(4);
  expect(readFileSync(here("../../docs/test/feeds.md"), "utf8")).toContain(errors.join("\n"));
});
