import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildModel, loadSchemas, shippedReleases } from "../index.js";
import { compileValidator } from "../validate/index.js";
import { sampleOf } from "./index.js";

const STR = { type: "string" };
const DEFINITIONS = {
  list: {
    type: "object",
    required: ["next"],
    properties: { next: { anyOf: [{ $ref: "list" }, { type: "null" }] } },
  },
  endless: { type: "object", required: ["next"], properties: { next: { $ref: "endless" } } },
};
const lookup = (ref) => DEFINITIONS[ref];
const tagged = (tag) => ({ required: ["type"], properties: { type: { const: tag } } });

describe("sampleOf", () => {
  test.each([
    [
      "only required members",
      { type: "object", required: ["a"], properties: { a: STR, b: STR } },
      { a: "text" },
    ],
    ["an author's example", { type: "string", examples: [7, "shipping"] }, "shipping"],
    ["a format", { type: "string", format: "date" }, "2026-01-01"],
    ["a pattern", { type: "string", pattern: "^(?:x|y)-\\d{2}\\.[A-F]+$" }, "x-11.A"],
    ["a multiple within bounds", { type: "integer", exclusiveMinimum: 10, multipleOf: 5 }, 15],
    ["a narrow range", { type: "number", exclusiveMinimum: 0.1, exclusiveMaximum: 0.2 }, (0.1 + 0.2) / 2],
    ["the way out of a recursion", { $ref: "list" }, { next: null }],
    [
      "a condition",
      { ...tagged("box"), if: tagged("box"), then: { required: ["size"] } },
      { type: "box", size: "text" },
    ],
    ["one branch alone", { oneOf: [{ required: ["a", "b"] }, { required: ["a"] }] }, { a: "text" }],
    [
      "each contains",
      { allOf: ["a", "b"].map((tag) => ({ contains: { const: tag }, maxContains: 1 })) },
      ["b", "a"],
    ],
    ["what one schema takes and another refuses", { type: "integer", maximum: 9, not: { maximum: 8 } }, 9],
    ["a member named __proto__", { required: ["__proto__"] }, JSON.parse('{"__proto__":"text"}')],
  ])("gives %s", (_, schema, wanted) => {
    expect(sampleOf(schema, lookup)).toEqual(wanted);
  });

  test.each([
    { type: "array", minItems: 3, uniqueItems: true, items: { type: "object", required: ["id"] } },
    {
      type: "object",
      minProperties: 2,
      propertyNames: { pattern: "^x\\.[a-z]+$" },
      additionalProperties: STR,
    },
    { type: "string", format: "uri", minLength: 40 },
    { type: "string", pattern: "^[a-z_]+$", not: { pattern: "^[a-z]+$" } },
    { required: ["a"], dependentRequired: { a: ["b"] }, dependentSchemas: { b: { required: ["c"] } } },
    { prefixItems: [{ const: 1 }], items: STR, contains: { const: "a" } },
  ])("satisfies %j", (schema) => {
    const sample = sampleOf(schema, lookup);
    expect(sample).toBeDefined();
    expect(compileValidator(schema, lookup).is(sample)).toBe(true);
  });

  test.each([
    false,
    { $ref: "endless" },
    { allOf: [STR, { type: "null" }] },
    { type: "integer", minimum: 2, maximum: 1 },
  ])("gives nothing for %j", (schema) => expect(sampleOf(schema, lookup)).toBeUndefined());

  test.each(shippedReleases())("finds a value for every definition of %s", (release) => {
    const model = buildModel(loadSchemas({ release }));
    const missing = [...model.definitions.values()].filter(
      ({ schema }) => sampleOf(schema, model.lookup) === undefined,
    );
    expect(missing.map(({ name }) => name)).toEqual([]);
  });

  test("whatever it gives for a random schema, the validator accepts", () => {
    const name = fc.constantFrom("a", "b");
    const { schema } = fc.letrec((tie) => ({
      schema: fc.oneof(
        { maxDepth: 3, depthSize: "large" },
        fc.constantFrom(
          STR,
          { type: "integer", minimum: 3 },
          { enum: ["a", 1] },
          { format: "uri" },
          { maxLength: 2 },
        ),
        fc.tuple(name, tie("schema")).map(([key, one]) => ({ required: [key], properties: { [key]: one } })),
        fc.record({ items: tie("schema"), minItems: fc.nat(2) }),
        fc.record({ not: tie("schema") }),
        fc.record({ if: tie("schema"), then: tie("schema") }),
        ...["allOf", "anyOf", "oneOf"].map((keyword) =>
          fc.record({ [keyword]: fc.tuple(tie("schema"), tie("schema")) }),
        ),
      ),
    }));
    const found = fc.sample(schema, { seed: 6, numRuns: 150 }).flatMap((one) => {
      const sample = sampleOf(one, lookup);
      return sample === undefined ? [] : [{ one, valid: compileValidator(one, lookup).is(sample) }];
    });
    expect(found.filter(({ valid }) => !valid)).toEqual([]);
    expect(found.length).toBeGreaterThan(120);
  });
});
