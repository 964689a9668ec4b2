import { describe, expect, test } from "vitest";
import { diffFiles, diffOne, INT, linesOf, list, object, STR, tagged } from "./diff.test-util.js";

describe("refactors", () => {
  test.each([
    [
      "a move into allOf and $defs",
      { properties: { a: STR } },
      { allOf: [{ $ref: "#/$defs/x" }], $defs: { x: { properties: { a: STR } } } },
    ],
    [
      "a field moved out of every branch",
      { oneOf: [tagged("a", { n: INT }), tagged("b", { n: INT })] },
      { ...object({ n: INT }), oneOf: [tagged("b"), tagged("a")] },
    ],
    [
      "anyOf for a tagged oneOf",
      { oneOf: [tagged("a"), tagged("b")] },
      { anyOf: [tagged("a"), tagged("b")] },
    ],
    ["a nested union", { anyOf: [STR, INT, list(STR)] }, { anyOf: [{ anyOf: [INT, STR] }, list(STR)] }],
    ["a repeated branch", { anyOf: [STR, INT] }, { anyOf: [STR, INT, STR] }],
    ["a list of types as a union", { type: ["string", "null"] }, { anyOf: [{ type: "null" }, STR] }],
    ["an enum as a union", { enum: ["a", "b"] }, { ...STR, oneOf: [{ const: "b" }, { const: "a" }] }],
    ["an exclusive bound on integers", { ...INT, minimum: 1 }, { ...INT, exclusiveMinimum: 0 }],
    ["stated defaults", list(STR), list(STR, { minItems: 0, uniqueItems: false })],
    [
      "dependentRequired as a condition",
      { dependentRequired: { a: ["b"] } },
      { if: { required: ["a"] }, then: { required: ["b"] } },
    ],
    [
      "a negated condition",
      { if: tagged("a"), then: { required: ["b"] } },
      { if: { not: tagged("a") }, else: { required: ["b"] } },
    ],
  ])("%s is no change", (_, before, after) => {
    expect(diffOne(before, after)).toEqual({ bump: "none", changes: [] });
    expect(diffOne(after, before).changes.filter(({ code }) => code !== "schema-removed")).toEqual([]);
  });

  test("an edit inside oneOf is seen", () => {
    const diff = diffOne({ oneOf: [{ required: ["a"] }] }, { oneOf: [{}] });
    expect(linesOf(diff, "response")).toEqual(["breaking field-optional /a platform"]);
  });

  test("a new description is a patch", () => {
    expect(diffOne({ ...STR, description: "A" }, { ...STR, description: "B" })).toEqual({
      bump: "patch",
      changes: [],
    });
  });
});

describe("recursion", () => {
  const chain = (v) => ({ $ref: "#/$defs/n", $defs: { n: object({ v, next: { $ref: "#/$defs/n" } }) } });

  test("a recursive schema is compared to the end, and its change is listed once", () => {
    expect(diffOne(chain(INT), chain(INT)).changes).toEqual([]);
    expect(linesOf(diffOne(chain(INT), chain(STR)), "response")).toEqual([
      "breaking type-changed /v platform business",
    ]);
  });

  test("each of two types that refer to each other shows the other's change", () => {
    const files = (v) => ({
      "a.json": { name: "com.example.a", ...object({ b: { $ref: "b.json" }, v }) },
      "b.json": { name: "com.example.b", ...object({ a: { $ref: "a.json" } }) },
    });
    const responses = diffFiles(files(INT), files(STR)).changes.filter(
      ({ direction }) => direction === "response",
    );
    expect(responses.map(({ schema, path }) => schema + path)).toEqual(["a.json/v", "b.json/a/v"]);
  });

  test("a type reached by 2^40 paths is still reported", () => {
    const ladder = (last) => {
      const rung = (level) => ({ $ref: `#/$defs/d${level}` });
      const rungs = Array.from({ length: 40 }, (_, level) => [
        `d${level}`,
        object({ l: rung(level + 1), r: rung(level + 1) }),
      ]);
      return { ...rung(0), $defs: { ...Object.fromEntries(rungs), d40: last } };
    };
    expect(diffOne(ladder(INT), ladder(STR)).bump).toBe("major");
  });

  test("a reference loop is an error", () => {
    expect(() => diffOne(STR, { allOf: [{ $ref: "#" }] })).toThrow(/refers to itself/);
  });
});

test("a broken reference is an error in the new set, and may be mended in the old", () => {
  const [broken, sound] = [object({ a: { $ref: "gone.json" } }), object({ a: STR })];
  expect(() => diffOne(sound, broken)).toThrow(/gone\.json/);
  expect(linesOf(diffOne(broken, sound), "response")).toEqual(["risky constraint-tightened /a business"]);
});
