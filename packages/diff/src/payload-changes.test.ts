import { schemasFrom } from "@ucp/core";
import { describe, expect, test } from "vitest";
import { diffOne, INT, linesOf, list, object, STR, tagged, validatorAt } from "./diff.test-util.js";

const whenBox = (then) => ({ ...object({ kind: STR, size: INT }), if: tagged("box"), then });

function expectProven(before, after, { changes }) {
  expect(changes).not.toEqual([]);
  for (const { schema, direction, op, witness } of changes) {
    const verdict = (value) =>
      validatorAt(schemasFrom({ "a.json": value }), schema, { direction, op }).is(witness.payload);
    expect([verdict(before), verdict(after)]).toEqual([witness.validBefore, !witness.validBefore]);
    expect(witness.validAfter).toBe(!witness.validBefore);
  }
}

describe("a tighter rule breaks requests, and its undoing breaks responses", () => {
  test.each([
    ["minimum", INT, { ...INT, minimum: 1 }],
    ["exclusiveMaximum", { type: "number", maximum: 5 }, { type: "number", exclusiveMaximum: 5 }],
    ["multipleOf", { ...INT, multipleOf: 2 }, { ...INT, multipleOf: 4 }],
    ["maxLength", { ...STR, maxLength: 300 }, { ...STR, maxLength: 299 }],
    ["pattern", STR, { ...STR, pattern: "^[a-z]+$" }],
    ["format", STR, { ...STR, format: "uri" }],
    ["enum", STR, { ...STR, enum: ["a"] }],
    ["type", {}, STR],
    ["not", STR, { ...STR, not: { const: "x" } }],
    ["minItems", list(STR), list(STR, { minItems: 2 })],
    ["uniqueItems", list(STR), list(STR, { uniqueItems: true })],
    ["contains", list(STR), list(STR, { contains: { const: "a" } })],
    [
      "maxContains",
      list(STR, { contains: { const: "a" } }),
      list(STR, { contains: { const: "a" }, maxContains: 1 }),
    ],
    ["minProperties", object({}), { ...object({}), minProperties: 1 }],
    ["propertyNames", object({}), { ...object({}), propertyNames: { pattern: "\\." } }],
    ["additionalProperties", object({ a: STR }), { ...object({ a: STR }), additionalProperties: false }],
    ["unevaluatedProperties", object({ a: STR }), { ...object({ a: STR }), unevaluatedProperties: false }],
    [
      "unevaluatedProperties moved inward",
      { allOf: [object({ a: STR }), {}], unevaluatedProperties: false },
      { allOf: [object({ a: STR }), { unevaluatedProperties: false }] },
    ],
    [
      "unevaluatedItems moved inward",
      { allOf: [list(true)], unevaluatedItems: false },
      { ...list(true), allOf: [{ unevaluatedItems: false }] },
    ],
    ["a forbidden field", object({}), object({ a: false })],
    [
      "a choice of required fields",
      object({}),
      { ...object({}), anyOf: [{ required: ["a"] }, { required: ["b"] }] },
    ],
    ["oneOf for anyOf", { anyOf: [STR, { maxLength: 9 }] }, { oneOf: [STR, { maxLength: 9 }] }],
    ["items", list(INT), list({ ...INT, maximum: 9 }), "/*"],
    ["prefixItems", list(true), list(true, { prefixItems: [STR] }), "/0"],
    ["a map's values", object({}), { ...object({}), additionalProperties: STR }, "/*"],
    ["patternProperties", object({}), { ...object({}), patternProperties: { "^x-": STR } }, "/*"],
    ["a condition", whenBox(true), whenBox({ properties: { size: { minimum: 1 } } }), "/size"],
    [
      "one branch",
      { oneOf: [tagged("a"), tagged("b", { n: INT })] },
      { oneOf: [tagged("b", { n: { ...INT, minimum: 0 } }), tagged("a")] },
      "/n",
    ],
  ])("%s", (_, loose, tight, below = "") => {
    const [before, after] = [object({ v: loose }), object({ v: tight })];
    const path = `/v${below}${tight.properties?.a === false ? "/a" : ""}`;
    const [tightening, loosening] = [diffOne(before, after), diffOne(after, before)];
    expect(linesOf(tightening, "request")).toEqual([`breaking constraint-tightened ${path} platform`]);
    expect(linesOf(tightening, "response")).toEqual([`risky constraint-tightened ${path} business`]);
    expect(linesOf(loosening, "request")).toEqual([`safe constraint-loosened ${path}`]);
    expect(linesOf(loosening, "response")).toEqual([`breaking constraint-loosened ${path} platform`]);
    expectProven(before, after, tightening);
    expectProven(after, before, loosening);
  });
});

test.each([
  ["a new optional field", object({}), object({ a: STR }), "safe field-added /a", "safe field-added /a"],
  [
    "a new field of a closed object",
    { ...object({}), additionalProperties: false },
    { ...object({ a: STR }), additionalProperties: false },
    "safe field-added /a",
    "safe field-added /a",
  ],
  [
    "a new required field",
    object({}),
    object({ a: STR }, "a"),
    "breaking required-field-added /a platform",
    "breaking required-field-added /a business",
  ],
  [
    "a removed field",
    object({ a: STR }),
    object({}),
    "breaking field-removed /a platform",
    "breaking field-removed /a platform",
  ],
  [
    "a removed required field",
    object({ a: STR }, "a"),
    object({}),
    "breaking required-field-removed /a platform business",
    "breaking required-field-removed /a platform",
  ],
  [
    "optional to required",
    object({ a: STR }),
    object({ a: STR }, "a"),
    "breaking field-required /a platform",
    "breaking field-required /a business",
  ],
  [
    "required to optional",
    object({ a: STR }, "a"),
    object({ a: STR }),
    "breaking field-optional /a business",
    "breaking field-optional /a platform",
  ],
  [
    "dependentRequired",
    object({ a: STR, b: STR }),
    { ...object({ a: STR, b: STR }), dependentRequired: { a: ["b"] } },
    "breaking field-required /b platform",
    "breaking field-required /b business",
  ],
  [
    "another type",
    object({ "a/b": STR }),
    object({ "a/b": INT }),
    "breaking type-changed /a~1b platform business",
    "breaking type-changed /a~1b platform business",
  ],
  [
    "a wider type",
    INT,
    { type: "number" },
    "breaking type-changed business",
    "breaking type-changed platform",
  ],
  [
    "a new enum value",
    { enum: ["a"] },
    { enum: ["a", "b"] },
    "safe enum-value-added",
    "risky enum-value-added platform",
  ],
  [
    "a removed enum value",
    { enum: ["a", "b"] },
    { const: "a" },
    "breaking enum-value-removed platform",
    "risky enum-value-removed business",
  ],
  [
    "another const",
    { const: "a" },
    { const: "b" },
    "breaking value-changed platform business",
    "breaking value-changed platform business",
  ],
  [
    "a new variant",
    tagged("a"),
    { oneOf: [tagged("a"), tagged("b")] },
    "safe variant-added",
    "breaking variant-added platform",
  ],
  [
    "a removed variant",
    { oneOf: ["a", "b", "c"].map((tag) => tagged(tag)) },
    { oneOf: [tagged("c"), tagged("a")] },
    "breaking variant-removed platform",
    "risky variant-removed business",
  ],
  [
    "a wider pattern",
    { ...STR, pattern: "^[a-z]+$" },
    { ...STR, pattern: "^[a-z_]+$" },
    "risky undecided platform business",
    "breaking constraint-loosened platform",
  ],
])("%s", (_, before, after, request, response) => {
  const diff = diffOne(before, after);
  expect([linesOf(diff, "request"), linesOf(diff, "response")]).toEqual([[request], [response]]);
  expectProven(before, after, diff);
});

test("a renamed field is a removal that names its successor", () => {
  const [removal] = diffOne(object({ old: STR }), object({ fresh: STR })).changes;
  expect(removal).toMatchObject({
    severity: "breaking",
    path: "/old",
    message: expect.stringContaining('renamed to "fresh"'),
  });
});

test("a new optional field in one of two open branches is safe", () => {
  const union = (more) => ({ oneOf: [object({ a: STR, ...more }, "a"), object({ b: STR }, "b")] });
  expect(linesOf(diffOne(union({}), union({ c: INT })), "response")).toEqual(["safe field-added /c"]);
});

test("a looser branch that overlaps another makes oneOf tighter", () => {
  const union = (maxLength) => ({
    oneOf: [
      { ...STR, maxLength },
      { ...STR, minLength: 4 },
    ],
  });
  expect(linesOf(diffOne(union(3), union(5)), "request")).toContain("breaking constraint-tightened platform");
});

test("what cannot be decided is risky and says so", () => {
  const { changes, bump } = diffOne({ ...STR, pattern: "^a+$" }, { ...STR, pattern: "^aa*$" });
  expect(changes[0]).toMatchObject({
    code: "undecided",
    severity: "risky",
    message: expect.stringContaining("cannot decide"),
  });
  expect(bump).toBe("minor");
});

test("a changed default is risky, and a deprecation is safe", () => {
  const diff = diffOne(
    object({ a: { ...INT, default: 1 } }),
    object({ a: { ...INT, default: 2, deprecated: true } }),
  );
  expect(linesOf(diff, "request")).toEqual([
    "risky default-changed /a platform business",
    "safe deprecated /a",
  ]);
});

describe("annotations", () => {
  const annotated = (update) => ({ properties: { id: { ucp_request: { update } } } });
  const transition = (from, to) => ({ transition: { from, to, description: "Read it from the URL." } });

  test("a one-word edit is reported for its operation and direction alone", () => {
    const { bump, changes } = diffOne(annotated("required"), annotated("optional"));
    expect(bump).toBe("major");
    expect(changes).toMatchObject([
      {
        severity: "breaking",
        breaks: ["business"],
        schema: "a.json",
        direction: "request",
        op: "update",
        path: "/id",
        witness: { payload: {}, validBefore: false, validAfter: true },
      },
    ]);
  });

  test.each([
    [transition("required", "omit"), "omit", "risky"],
    [transition("required", "optional"), "optional", "risky"],
    [transition("omit", "required"), "required", "risky"],
    [transition("required", "optional"), "omit", "breaking"],
    ["required", transition("optional", "omit"), "breaking"],
    ["required", transition("required", "omit"), "safe"],
  ])("%j to %j is %s", (before, after, severity) => {
    expect(diffOne(annotated(before), annotated(after)).changes[0].severity).toBe(severity);
  });

  test("an operation that only one side names is compared", () => {
    const after = object({ a: { ...STR, ucp_request: { refund: "required" } } });
    expect(diffOne(object({ a: STR }), after).changes).toMatchObject([
      { op: "refund", code: "field-required" },
    ]);
  });
});
