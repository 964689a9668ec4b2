import type { Schema } from "@ucp/standalone/json-schema/schema";
import { describe, expect, test } from "vitest";
import { compileValidator, isSecretPath } from "./index.js";

const STR = { type: "string" } as const;

/** Each issue as one line. `self` refers to the schema itself. */
function issuesOf(schema: Schema, value: unknown, interpret = false): string[] {
  const result = compileValidator(schema, () => schema, { interpret }).validate(value);
  return result.ok
    ? []
    : result.issues.map(({ path, code, message }) => `/${path.join("/")} ${code}: ${message}`);
}

const field = (schema: Schema): Schema => ({ properties: { a: schema } });
const tagged = (tag: string, needs: string): Schema => ({
  properties: { k: { const: tag } },
  required: ["k", needs],
});
const union: Schema = { oneOf: [tagged("a", "x"), tagged("b", "y")] };
const totals: Schema = {
  items: { type: "object", required: ["type"], properties: { amount: { type: "integer" } } },
  contains: { properties: { type: { const: "total" } }, required: ["type"] },
  maxContains: 1,
};

test.each<[string, Schema, unknown, string]>([
  [
    "a wrong type",
    field({ type: "integer", minimum: 1 }),
    { a: "2" },
    '/a type: Expected an integer, found the string "2".',
  ],
  [
    "a negative fraction",
    field({ type: "integer", minimum: 0 }),
    { a: -1.5 },
    "/a type: Expected an integer, found the number -1.5.",
  ],
  ["a bound", field({ minimum: 1 }), { a: 0 }, "/a minimum: Expected at least 1, found 0."],
  [
    "a value outside an enum",
    field({ enum: ["x", "y", 3] }),
    { a: "z" },
    '/a enum: Expected "x", "y" or 3, found "z".',
  ],
  [
    "a length in code points",
    field({ maxLength: 1 }),
    { a: "😀😀" },
    "/a maxLength: Expected at most 1 character, found 2.",
  ],
  ["a format", field({ format: "uri" }), { a: "/b" }, '/a format: Expected an absolute URI, found "/b".'],
  [
    "a fault that two schemas find",
    { allOf: [field(STR), field(STR)] },
    { a: null },
    "/a type: Expected a string, found null.",
  ],
  ["a field of a union's chosen branch", union, { k: "a" }, '/x required: Missing required field "x".'],
  ["an unknown tag", union, { k: "c", y: 1 }, '/k enum: Expected "a" or "b", found "c".'],
  ["a missing tag", union, { y: 1 }, '/k required: Missing required field "k".'],
  [
    "no branch's type",
    field({ anyOf: [STR, { type: "array" }] }),
    { a: 1 },
    "/a type: Expected a string or an array, found a number.",
  ],
  [
    "the branch of the right type",
    { anyOf: [STR, { type: "array", items: STR }] },
    [null],
    "/0 type: Expected a string, found null.",
  ],
  [
    "none of several fields",
    { anyOf: [{ required: ["a"] }, { required: ["b"] }] },
    { c: 1 },
    '/ anyOf: Expected a field "a" or "b", found none of them.',
  ],
  [
    "two matching branches",
    { oneOf: [{ required: ["a"] }, {}] },
    { a: 1 },
    "/ oneOf: Expected a match for exactly one of the allowed forms, found 2 matches: form 1 and form 2.",
  ],
  [
    "an empty object",
    field({ required: ["x", "y"] }),
    { a: {} },
    '/a required: Missing required fields "x" and "y": the object is empty.',
  ],
  [
    "a missing entry",
    totals,
    [{ type: "tax" }, { type: "fee" }],
    "/ contains: Expected exactly one entry of type total, found none.",
  ],
  [
    "a second entry",
    totals,
    [{ type: "total" }, { type: "total" }],
    "/ maxContains: Expected exactly one entry of type total, found 2.",
  ],
  [
    "an entry that lost its type",
    totals,
    [{ amount: 1 }],
    '/0/type required: Missing required field "type".',
  ],
  [
    "a misspelt field",
    { properties: { total: STR }, additionalProperties: false },
    { totl: "" },
    '/totl additionalProperties: Unknown field "totl". Did you mean "total"?',
  ],
  [
    "a bad member of a closed object",
    { allOf: [field(STR)], unevaluatedProperties: false },
    { a: null },
    "/a type: Expected a string, found null.",
  ],
  [
    "a forbidden field",
    { not: { required: ["a", "b"] } },
    { a: 1, b: 1 },
    '/a not: The field "a" is not allowed together with "b".',
  ],
  [
    "a repeat",
    { uniqueItems: true },
    [1, 2, 1],
    "/ uniqueItems: Expected unique items, found a repeat at index 2.",
  ],
  [
    "a bad name",
    { propertyNames: { pattern: "^a" }, additionalProperties: { items: STR } },
    { b: [1] },
    `/b propertyNames: This field's name is not allowed. Expected a string that matches ^a, found "b".`,
  ],
])("%s gives one issue", (_, schema, value, issue) => {
  expect(issuesOf(schema, value)).toEqual([issue]);
});

test("separate mistakes each get an issue", () => {
  expect(issuesOf(totals, [{ type: "tax", amount: "1" }])).toHaveLength(2);
});

test("a long value is cut short", () => {
  expect(issuesOf(field({ const: "x" }), { a: "y".repeat(10_000) })[0].length).toBeLessThan(120);
});

describe("secrets", () => {
  const anywhere: Schema = {
    additionalProperties: { $ref: "self" },
    items: { $ref: "self" },
    maximum: 0,
    pattern: "^$",
  };

  test.each<[string, unknown]>([
    ["a token", { access_token: "s3cr3t" }],
    ["anything in a credential", { instruments: [{ credential: { blob: ["s3cr3t"] } }] }],
    ["a card's own fields", { number: "s3cr3t", cvc: 737, expiry_year: 737 }],
    ["a card number in another field", { note: "4000 0737 0000 0002" }],
    ["the root", "s3cr3t"],
  ])("%s is not repeated", (_, value) => {
    const issues = issuesOf(anywhere, value);
    expect(issues).not.toEqual([]);
    expect(issues.join()).not.toMatch(/s3cr3t|737/);
  });

  test("a string in the place of an object is not repeated", () => {
    expect(issuesOf(field({ type: "object" }), { a: "s3cr3t" })).toEqual([
      "/a type: Expected an object, found a string.",
    ]);
  });

  test("ordinary fields are not secret", () => {
    expect(
      [
        ["buyer", "phone_number"],
        ["totals", 0],
        ["credential", "type"],
      ].map(isSecretPath),
    ).toEqual([false, false, true]);
  });
});

describe.each([false, true])("limits (interpreted: %s)", (interpret) => {
  const nest = (levels: number, leaf: unknown, wrap = (a: unknown): unknown => ({ a })) =>
    Array.from({ length: levels }).reduce(wrap, leaf);
  const chain: Schema = { type: "object", properties: { a: { $ref: "self" } } };

  test("500 levels are checked, and 100,000 give an issue", () => {
    expect(issuesOf(chain, nest(500, {}), interpret)).toEqual([]);
    expect(issuesOf(chain, nest(500, 1), interpret)).toEqual([expect.stringMatching(/^(\/a){500} type/)]);
    expect(issuesOf(chain, nest(100_000, {}), interpret)).toEqual([expect.stringContaining("too_deep")]);
    expect(compileValidator(chain, () => chain, { interpret }).is(nest(100_000, {}))).toBe(false);
  });

  test("depth is an issue under not and uniqueItems too", () => {
    const negated: Schema = { properties: { a: { not: { $ref: "self" } } } };
    expect(issuesOf(negated, nest(100_000, {}), interpret)).toEqual([expect.stringContaining("too_deep")]);
    const twins = [nest(100_000, 1), nest(100_000, 1)];
    expect(issuesOf({ uniqueItems: true }, twins, interpret)).toEqual([expect.stringContaining("too_deep")]);
  });

  test("a deep fault under a recursive union is found without trying every route to it", () => {
    const branch = (k: string): Schema => ({
      type: "object",
      properties: { a: { $ref: "self" }, k: { const: k } },
      required: ["k"],
    });
    const value = nest(200, { k: "c" }, (a) => ({ a, k: "b" }));
    expect(issuesOf({ oneOf: [branch("a"), branch("b")] }, value, interpret)).toEqual([
      expect.stringMatching(/^(\/a){200}\/k enum/),
    ]);
  });

  test("there are at most 100 issues", () => {
    expect(issuesOf({ items: STR }, Array(100_000).fill(1), interpret)).toHaveLength(100);
  });
});

describe.each([false, true])("values (interpreted: %s)", (interpret) => {
  test.each<[string, Schema, unknown, boolean]>([
    ["an inherited member is absent", { required: ["constructor"] }, {}, false],
    [
      "an inherited member is not checked",
      JSON.parse('{"properties":{"__proto__":false,"toString":false}}'),
      {},
      true,
    ],
    [
      "__proto__ is checked",
      JSON.parse('{"properties":{"__proto__":{"type":"string"}}}'),
      JSON.parse('{"__proto__":1}'),
      false,
    ],
    ["__proto__ is compared", JSON.parse('{"const":{"__proto__":1}}'), {}, false],
    [
      "constructor is unevaluated",
      { anyOf: [field(true), { required: ["b"] }], unevaluatedProperties: false },
      { constructor: 1 },
      false,
    ],
    ["an undefined member is missing", { required: ["a"] }, { a: undefined }, false],
    [
      "an undefined member is not extra",
      { additionalProperties: false, maxProperties: 0 },
      { a: undefined },
      true,
    ],
    [
      "an undefined member is not unevaluated",
      { anyOf: [field(true)], unevaluatedProperties: false },
      { b: undefined },
      true,
    ],
    ["NaN is no number", { type: "number" }, Number.NaN, false],
    ["1e999 is over a maximum", { maximum: 5 }, JSON.parse("1e999"), false],
    ["decimals divide as written", { multipleOf: 0.01 }, 19.99, true],
    [
      "a long list with a reordered repeat",
      { uniqueItems: true },
      [...Array(20).keys(), { a: 1, b: 2 }, { b: 2, a: 1 }],
      false,
    ],
    [
      "a long list of look-alikes",
      { uniqueItems: true },
      [...Array(20).keys(), "1", [1], "[1]", [], [[]], {}, null],
      true,
    ],
    ["a long enum", { enum: [...Array(20).keys(), [1]] }, 19, true],
  ])("%s", (_, schema, value, isValid) => {
    expect(issuesOf(schema, value, interpret).length === 0).toBe(isValid);
  });
});

test.each([false, true])(
  "a base that is reached twice at each of 60 levels is explained once (interpreted: %s)",
  (interpret) => {
    const lookup = (ref: string): Schema => {
      const base = { $ref: String(Number(ref) - 1) };
      return ref === "0" ? { type: "object", required: ["a"] } : { allOf: [base, { ...base }] };
    };
    const levels = Array.from({ length: 61 }, (_, level) => lookup(String(level)));
    const validator = compileValidator({ $ref: "60" }, (ref) => levels[Number(ref)], { interpret });
    expect(validator.validate({ b: 1 })).toMatchObject({ issues: [{ path: ["a"], code: "required" }] });
    expect(validator.validate(7)).toMatchObject({ issues: [{ path: [], code: "type" }] });
    expect(validator.is({ a: 1 })).toBe(true);
  },
);
