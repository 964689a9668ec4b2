import { expect, test } from "vitest";
import { diffOne, linesOf, object, STR } from "./diff.test-util.js";

const linesIn = (before, after) =>
  ["request", "response"].map((side) => linesOf(diffOne(before, after), side));
const STAMP = { ...STR, readOnly: true };
const ADDED = "breaking required-field-added /at";

test.each([
  ["on the field", object({ at: STAMP }, "at")],
  ["behind a reference", { ...object({ at: { $ref: "#/$defs/stamp" } }, "at"), $defs: { stamp: STAMP } }],
  [
    "in a base",
    { allOf: [{ $ref: "#/$defs/base" }, { required: ["at"] }], $defs: { base: object({ at: STAMP }) } },
  ],
  [
    "added to a base",
    {
      $ref: "#/$defs/base",
      properties: { at: { readOnly: true } },
      $defs: { base: object({ at: STR }, "at") },
    },
  ],
])("readOnly %s keeps a new required field out of requests", (_, after) => {
  expect(linesIn(object({}), after)).toEqual([[], [`${ADDED} business`]]);
});

test("writeOnly keeps it out of responses", () => {
  const after = object({ at: { ...STR, writeOnly: true } }, "at");
  expect(linesIn(object({}), after)).toEqual([[`${ADDED} platform`], []]);
});

test("making a field readOnly takes it out of requests", () => {
  expect(linesIn(object({ at: STR }), object({ at: STAMP }))).toEqual([
    ["breaking field-removed /at platform"],
    [],
  ]);
});

test("readOnly and omit say the same", () => {
  expect(diffOne(object({ at: STAMP }), object({ at: { ...STR, ucp_request: "omit" } })).changes).toEqual([]);
});

test("an annotation has the last word on the operations that it names", () => {
  const diff = diffOne(object({}), object({ at: { ...STAMP, ucp_request: { update: "required" } } }));
  expect(linesOf(diff, "request", "create")).toEqual([]);
  expect(linesOf(diff, "request", "update")).toEqual([`${ADDED} platform`]);
});
