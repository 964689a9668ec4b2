import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { discriminatorOf, flatten, partsOf } from "../index.js";

const STR = { type: "string" };
const noRefs = () => true;

test("keywords beside a $ref add to its target", () => {
  const lookup = () => ({ type: "object", required: ["x"], properties: { x: STR }, description: "base" });
  expect(flatten({ $ref: "b", required: ["y"], properties: { y: STR }, description: "own" }, lookup)).toEqual(
    {
      type: "object",
      required: ["x", "y"],
      properties: { x: STR, y: STR },
      description: "own",
    },
  );
});

test("a base that two branches share is taken once", () => {
  const base = { oneOf: [STR, { type: "null" }] };
  const branch = (minLength) => ({ allOf: [{ $ref: "base" }, { minLength }] });
  expect(flatten({ allOf: [branch(1), branch(2)] }, () => base)).toEqual({ ...base, minLength: 2 });
});

test("every contains rule survives", () => {
  const rules = ["a", "b"].map((value) => ({ contains: { const: value }, maxContains: 1 }));
  expect(partsOf(flatten({ allOf: rules }, noRefs))).toMatchObject(rules);
});

test("types intersect", () => {
  expect(flatten({ allOf: [{ type: "number" }, { type: ["integer", "null"] }] }, noRefs)).toEqual({
    type: "integer",
  });
  expect(flatten({ allOf: [{ type: ["boolean", "null"] }, STR] }, noRefs)).toBe(false);
});

test("a discriminator needs a distinct constant in every branch", () => {
  const branch = (k) => ({ required: ["k"], properties: { k } });
  expect(discriminatorOf([branch({ const: "a" }), branch({ enum: ["b", "c"] })], noRefs)).toEqual({
    field: "k",
    tags: [["a"], ["b", "c"]],
    required: true,
  });
  expect(discriminatorOf([branch({ const: "a" }), branch({ enum: ["a", "b"] })], noRefs)).toBeUndefined();
  expect(discriminatorOf([branch({ const: "a" }), branch(STR)], noRefs)).toBeUndefined();
});

test("a flattened schema accepts exactly what the original does", () => {
  const name = fc.constantFrom("a", "b", "c");
  const scalar = fc.constantFrom(0, 1, 1.5, "a", "ab", null);
  const leaf = fc.constantFrom(true, false, STR, { type: "integer" }, { minimum: 1 }, { const: "a" });
  const keywords = {
    type: fc.constantFrom("object", "array", "number", ["object", "array", "integer", "string"]),
    enum: fc.uniqueArray(scalar, { minLength: 1 }),
    minimum: fc.nat(2),
    maxItems: fc.nat(2),
    required: fc.uniqueArray(name, { maxLength: 1 }),
    properties: fc.dictionary(name, leaf, { noNullPrototype: true }),
    patternProperties: fc.record({ "^b": leaf }, { noNullPrototype: true }),
    additionalProperties: leaf,
    items: leaf,
    prefixItems: fc.tuple(leaf),
    not: leaf,
    oneOf: fc.tuple(leaf, leaf),
  };
  const branch = fc
    .subarray(Object.keys(keywords), { maxLength: 3 })
    .chain((chosen) =>
      fc.record(Object.fromEntries(chosen.map((key) => [key, keywords[key]])), { noNullPrototype: true }),
    );
  const value = fc.oneof(
    scalar,
    fc.array(scalar, { maxLength: 3 }),
    fc.dictionary(name, scalar, { noNullPrototype: true }),
  );
  const ajv = new Ajv2020({ strict: false });
  fc.assert(
    fc.property(
      fc.array(branch, { minLength: 2, maxLength: 3 }),
      fc.array(value, { minLength: 30 }),
      (allOf, values) => {
        const [before, after] = [{ allOf }, flatten({ allOf }, noRefs)].map((schema) => ajv.compile(schema));
        expect(values.map((one) => after(one))).toEqual(values.map((one) => before(one)));
      },
    ),
    { seed: 2026, numRuns: 300 },
  );
});
