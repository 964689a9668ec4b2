import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CODES } from "../codes.js";
import { diffFiles, diffOne, object, STR } from "../diff.test-util.js";
import { changesetOf, formatDiff, migrationNote } from "../index.js";

const priced = (name) => ({ name, ...object({ price: { $ref: "amount.json" } }) });
const files = (minimum) => ({
  "amount.json": { type: "integer", minimum },
  "cart.json": priced("com.example.cart"),
  "order.json": priced("com.example.order"),
});
const diff = diffFiles(files(0), files(1));

test("text shows a change in a shared type once, with its source line and all that it reaches", () => {
  expect(formatDiff(diff).split("\n")).toEqual([
    "amount.json:3:3: breaking: The limit changed from minimum 0 to 1. [constraint-tightened]",
    '  3 |   "minimum": 1',
    "    |   ^",
    "  Breaks: business, platform",
    "  At /price in com.example.cart, com.example.order: create request, update request, read response (risky)",
    '  This create request of com.example.cart is valid before and invalid now: {"price":0}',
    "",
    "1 change: 1 breaking, 0 risky, 0 safe. Version bump: major.",
    "",
  ]);
});

test("an extension or a method that only passes a change on is just named", () => {
  const more = {
    "a_gift.json": {
      name: "com.example.gift",
      $defs: { "com.example.cart": { allOf: [{ $ref: "cart.json" }] } },
    },
    "rpc.json": {
      openrpc: "1.3.2",
      methods: ["create_cart", "update_cart"].map((name) => {
        const cart = { name: "cart", schema: { $ref: "cart.json" } };
        return { name, params: [cart], result: cart };
      }),
    },
  };
  expect(
    formatDiff(diffFiles({ ...more, ...files(0) }, { ...more, ...files(1) }))
      .split("\n")
      .slice(4, 7),
  ).toEqual([
    expect.stringContaining("At /price in com.example.cart, com.example.order:"),
    "  Also in the extensions com.example.gift",
    "  Also in the methods create_cart, update_cart",
  ]);
});

test("JSON has one change for each operation, in the published shape", () => {
  const { bump, changes } = JSON.parse(formatDiff(diff, "json"));
  expect([bump, changes.length]).toEqual(["major", 6]);
  expect(changes[0]).toEqual({
    code: "constraint-tightened",
    severity: "breaking",
    breaks: ["platform"],
    schema: "cart.json",
    direction: "request",
    op: "create",
    path: "/price",
    message: "The limit changed from minimum 0 to 1.",
    witness: { payload: { price: 0 }, validBefore: true, validAfter: false },
  });
});

test("an annotation for a removed field marks the new file, and text quotes the old", () => {
  const removal = diffOne(object({ a: STR, b: STR }), object({ a: STR }));
  expect(formatDiff(removal, "github")).toMatch(/^::error file=a\.json,line=3,/);
  expect(formatDiff(removal)).toContain('7 |     "b": {');
});

test("the changeset names the package and the bump", () => {
  expect(changesetOf(diff, "@acme/schemas")).toMatch(
    /^---\n"@acme\/schemas": major\n---\n\n.+\n\n- breaking: `com\.example\.cart \/price`/,
  );
});

test("the migration note keeps names from the schemas as text", () => {
  const note = migrationNote(diffOne(object({ "<b>*x*": STR }), object({})), { title: "1 to 2" });
  expect(note).toMatch(/^# 1 to 2\n/);
  expect(note).toContain('- `/<b>*x*`: "\\<b\\>\\*x\\*" is removed.');
});

test("the manual lists every code", () => {
  const manual = readFileSync(new URL("../../../../docs/schemas/diff.md", import.meta.url), "utf8");
  expect(Object.keys(CODES).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
