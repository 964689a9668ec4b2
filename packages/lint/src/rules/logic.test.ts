import { expect, test } from "vitest";
import { found, inSchema, lintFiles } from "../lint/lint.test-util.js";
import { extended, extension, STRING } from "./example-builders.js";

test("a branch that holds another is named, with the one that it also matches", async () => {
  const findings = await lintFiles({
    "a.json": { oneOf: [{ required: ["id"] }, { required: ["id", "name"] }] },
  });
  expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
    {
      at: "a.json#/oneOf/1",
      message: "Branch 2 can never be the only match: branch 1 accepts all that it does.",
    },
  ]);
});

test("a branch that is dead only in requests names those views", async () => {
  const tagged = (kind, more) => ({
    required: ["kind", ...more],
    properties: { kind: { const: kind, ucp_request: { create: "omit" } }, pin: true },
  });
  const findings = await lintFiles({ "a.json": { oneOf: [tagged("a", []), tagged("b", ["pin"])] } });
  expect(findings.filter(({ code }) => code === "dead-branch")).toMatchObject([
    { details: ["In: create request"] },
  ]);
});

test("a type that no request holds is not judged as a request", async () => {
  const tagged = (kind) => ({
    required: ["kind"],
    properties: { kind: { const: kind, ucp_request: "omit" } },
  });
  const holder = { properties: { note: { $ref: "note.json", ucp_request: "omit" } } };
  expect(await found({ "a.json": holder, "note.json": { oneOf: [tagged("a"), tagged("b")] } })).toEqual([]);
});

test.each(["\\A[a-z]+", "^[a-z\\_]+$"])(
  "the pattern %s of another dialect is an error at its place",
  async (pattern) => {
    expect(await inSchema({ $defs: { a: { pattern } } })).toEqual([
      "invalid-pattern a.json#/$defs/a/pattern",
    ]);
  },
);

test.each([
  [
    "contradiction",
    "/allOf/1/properties/a",
    { properties: { a: { type: ["boolean", "null"] } } },
    { properties: { a: STRING } },
  ],
  [
    "contradiction",
    "/allOf/1/items/properties/a",
    { items: { properties: { a: { maximum: 1 } } } },
    { items: { properties: { a: { minimum: 2 } } } },
  ],
  ["contradiction", "/allOf/1", { not: { required: ["a"] } }, { required: ["a"] }],
  [
    "weakened-required",
    "/allOf/1/properties/a/ucp_request",
    { required: ["a"], properties: { a: STRING } },
    { properties: { a: { ucp_request: "omit" } } },
  ],
  [
    "weakened-required",
    "/allOf/1/properties/a/ucp_request",
    { properties: { a: { ucp_request: "required" } } },
    { properties: { a: { ucp_request: { update: "optional" } } } },
  ],
  [
    "closed-base",
    "/allOf/1/properties/b",
    { properties: { a: STRING }, additionalProperties: false },
    { properties: { b: STRING } },
  ],
  [
    "closed-base",
    "/allOf/1/properties/b",
    { allOf: [{ properties: { a: STRING } }], unevaluatedProperties: false },
    { properties: { a: STRING, b: STRING } },
  ],
])("%s at %s", async (code, pointer, base, addition) => {
  expect(await inSchema({ allOf: [base, addition] })).toEqual([`${code} a.json#${pointer}`]);
});

test.each([
  ["number narrowed to integer", { allOf: [{ type: "number" }, { type: "integer" }] }],
  [
    "a field forbidden on purpose",
    { allOf: [{ properties: { a: STRING } }, { properties: { a: false, b: { not: {} } } }] },
  ],
  [
    "a closure around all branches",
    { allOf: [{ properties: { a: STRING } }, { properties: { b: STRING } }], unevaluatedProperties: false },
  ],
  [
    "branches that require different fields",
    { properties: { a: STRING, b: STRING }, oneOf: [{ required: ["a"] }, { required: ["b"] }] },
  ],
  ["a nullable type whose bounds cross", { type: ["string", "null"], minLength: 2, maxLength: 1 }],
  [
    "a mixin that requires its user's field",
    {
      allOf: [{ $ref: "#/$defs/m" }],
      properties: { a: STRING },
      $defs: { m: { required: ["a"], properties: { b: STRING } } },
    },
  ],
  [
    "a recursive type",
    {
      required: ["kids"],
      properties: {
        kids: { items: { allOf: [{ $ref: "#" }, { properties: { kids: { maxItems: 3 } } }] } },
      },
    },
  ],
])("%s is fine", async (_, schema) => {
  expect(await inSchema(schema)).toEqual([]);
});

test("required recursion leaves no payload, in the views that require it", async () => {
  const next = { $ref: "#", ucp_request: { update: "required" } };
  const findings = await lintFiles({
    "a.json": { name: "com.example.a", type: "object", properties: { next } },
  });
  expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
    { code: "unsatisfiable", at: "a.json#", details: ["In: update request"] },
  ]);
});

test("nothing is concluded from a schema that did not load", async () => {
  const oneOf = [{ $ref: "gone.json" }, { pattern: "(" }, { $ref: "#/$defs/loop" }, STRING];
  expect(await inSchema({ oneOf, examples: ["a"], $defs: { loop: { $ref: "#/$defs/loop" } } })).toEqual([
    "E002 a.json#/oneOf/0/$ref",
    "invalid-pattern a.json#/oneOf/1/pattern",
    "reference-loop a.json#/$defs/loop",
  ]);
});

test("an extension is checked against its parent even without a reference to it", async () => {
  const addition = { required: ["id"], properties: { note: { type: "integer" } } };
  const gift = { name: "com.example.gift", $defs: { "com.example.order": addition } };
  const files = { ...extended({ properties: { id: STRING, note: STRING } }, {}), "gift.json": gift };
  expect(await found(files)).toEqual(["contradiction gift.json#/$defs/com.example.order/properties/note"]);
});

test("a conflict between two of three extensions is reported once, for those two", async () => {
  const findings = await lintFiles({
    ...extended({ type: "object" }, { properties: { box: { properties: { size: STRING } } } }),
    "memo.json": extension("com.example.memo", { properties: { memo: STRING } }),
    "wrap.json": extension("com.example.wrap", {
      properties: { box: { properties: { size: { type: "integer" } } } },
    }),
  });
  expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
    { message: expect.stringMatching(/^com.example.gift and com.example.wrap cannot be active together/) },
  ]);
});

test("an example behind a $ref is checked, at its own place", async () => {
  const schema = { $defs: { s: STRING }, properties: { a: { $ref: "#/$defs/s", examples: ["ok", 5] } } };
  expect(await inSchema(schema)).toEqual(["E008 a.json#/properties/a/examples/1"]);
});

test("an example may be a request's, but a field that requests omit must still be right", async () => {
  const schema = { required: ["id"], properties: { id: { ...STRING, ucp_request: "omit" } } };
  expect(await inSchema({ ...schema, examples: [{}, { id: "1" }, { id: 1 }] })).toEqual([
    "E008 a.json#/examples/2",
  ]);
});

test("an impossible date is reported wherever it stands", async () => {
  const version = "2026-02-30";
  expect(
    await inSchema({ name: "com.example.a", version, requires: { protocol: { min: version } }, $defs: {} }),
  ).toEqual(["invalid-version a.json#/version", "E006 a.json#/requires/protocol/min"]);
});
