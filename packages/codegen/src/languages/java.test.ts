import { buildModel, schemasFrom } from "@ucp/core";
import { expect, test } from "vitest";
import { emitLanguage } from "./index.js";

const javaOf = async (schema) =>
  (await emitLanguage(buildModel(schemasFrom({ "a.json": schema })), "java")).files;

test("no two files differ only in case", async () => {
  const $defs = Object.fromEntries(
    ["SkuId", "SKUId", "Skuid"].map((name) => [name, { properties: { [name]: {} }, type: "object" }]),
  );
  expect(new Set((await javaOf({ $defs })).map(({ path }) => path.toLowerCase())).size).toBe(3);
});

test("a carriage return in a name or a value is escaped", async () => {
  const files = await javaOf({ type: "object", properties: { "a\rb": { enum: ["\r", "\r\n"] } } });
  const text = files.map((file) => file.text).join("");
  expect(text).toContain('"a\\rb"');
  expect(text).not.toContain("\r");
});
