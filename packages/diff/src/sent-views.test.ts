import { expect, test } from "vitest";
import { diffFiles, object, STR } from "./diff.test-util.js";

const viewsOf = (files) =>
  diffFiles(files({}), files({ maxLength: 8 }))
    .changes.filter(({ method }) => method === undefined)
    .map(({ op, direction, severity, breaks }) => `${op} ${direction} ${severity} ${breaks}`)
    .sort();

const receipt = (limit) => ({ name: "com.example.receipt", ...object({ code: { ...STR, ...limit } }) });
const RECEIPT = { name: "receipt", schema: { $ref: "receipt.json" } };
const served =
  (...methods) =>
  (limit) => ({ "receipt.json": receipt(limit), "rpc.json": { openrpc: "1.3.2", methods } });
const GET = { name: "get_receipt", params: [], result: RECEIPT };
const RETURNED = "read response risky business";

test("a capability that is only returned has no request to break", () => {
  expect(viewsOf(served(GET))).toEqual([RETURNED]);
});

test("of its requests, only those that a method sends are compared", () => {
  const update = { name: "update_receipt", params: [RECEIPT], result: RECEIPT };
  expect(viewsOf(served(GET, update))).toEqual([RETURNED, "update request breaking platform"]);
});

test("with no service to ask, every view is compared", () => {
  expect(viewsOf((limit) => ({ "receipt.json": receipt(limit) }))).toHaveLength(3);
});

test.each([
  ["order", 1],
  ["cart", 3],
])("an extension of UCP's %s is compared in the %i views of UCP's services", (parent, count) => {
  const base = { $ref: `https://ucp.dev/2026-04-08/schemas/shopping/${parent}.json` };
  const extension = (limit) => ({
    "a.json": {
      name: "com.example.wrap",
      $defs: { [`dev.ucp.shopping.${parent}`]: { allOf: [base, object({ paper: { ...STR, ...limit } })] } },
    },
  });
  expect(viewsOf(extension)).toHaveLength(count);
  expect(viewsOf(extension)).toContain(RETURNED);
});
