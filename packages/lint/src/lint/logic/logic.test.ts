import { compileValidator } from "@ucp/core/validate";
import fc from "fast-check";
import { expect, test } from "vitest";
import { whyEmpty } from "./emptiness.js";
import { implies } from "./implication.js";

const lookup = () => true;
const SCALARS = [null, true, 0, 1, 1.5, 2, 3, "", "a", "ab", "abc"];
const MEMBERS = [undefined, 0, 2, "a", "ab", {}, { a: 0 }, []];
const VALUES = JSON.parse(
  JSON.stringify([
    ...SCALARS,
    ...[[], [0], ["a"], [0, "a"], [2, 2], [{}], [0, 1, 2]],
    ...MEMBERS.flatMap((a) =>
      MEMBERS.flatMap((b) => [
        { a, b },
        { a, b, c: 1 },
      ]),
    ),
  ]),
);

const size = fc.nat(3);
const name = fc.constantFrom("a", "b");
const type = fc.constantFrom("object", "string", "integer", "number", "array", ["string", "object"]);
const { schema } = fc.letrec((tie) => {
  const inner = fc.oneof(
    { maxDepth: 2 },
    fc.oneof(fc.boolean(), fc.record({ type })),
    tie("schema"),
    tie("schema"),
  );
  const list = fc.array(inner, { minLength: 1, maxLength: 2 });
  const keywords = {
    type,
    const: fc.constantFrom(...SCALARS),
    enum: fc.subarray(SCALARS, { minLength: 1, maxLength: 3 }),
    required: fc.uniqueArray(name),
    properties: fc.dictionary(name, inner, { maxKeys: 2, noNullPrototype: true }),
    patternProperties: fc.record({ "^[bc]": inner }, { noNullPrototype: true }),
    dependentRequired: fc.constant({ a: ["b"] }),
    propertyNames: fc.constant({ pattern: "^a" }),
    prefixItems: list,
    ...Object.fromEntries(["allOf", "anyOf", "oneOf"].map((keyword) => [keyword, list])),
    ...Object.fromEntries(
      "not if then else items contains additionalProperties".split(" ").map((keyword) => [keyword, inner]),
    ),
    ...Object.fromEntries(
      "minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems minProperties maxProperties"
        .split(" ")
        .map((keyword) => [keyword, size]),
    ),
  };
  const entry = fc.oneof(
    ...Object.entries(keywords).map(([keyword, value]) => fc.tuple(fc.constant(keyword), value)),
  );
  return { schema: fc.array(entry, { minLength: 1, maxLength: 3 }).map(Object.fromEntries) };
});

const RUNS = 600;
const accepted = (source) => VALUES.filter(compileValidator(source, lookup).is);

test("no value satisfies a schema that is proved empty", () => {
  const samples = fc.sample(fc.tuple(type, schema, schema), { seed: 1, numRuns: RUNS });
  const proved = samples
    .map(([type, ...allOf]) => ({ type, allOf }))
    .filter((one) => whyEmpty(one, lookup, true));
  expect(proved.length).toBeGreaterThan(RUNS / 20);
  for (const one of proved) expect(accepted(one), JSON.stringify(one)).toEqual([]);
});

test("no value satisfies one schema and fails another that it is proved to imply", () => {
  const samples = fc.sample(fc.tuple(type, schema, schema), { seed: 2, numRuns: RUNS / 2 });
  const proved = samples
    .map(([type, narrow, wide]) => [{ ...narrow, type }, wide])
    .filter(([narrow, wide]) => implies(narrow, wide, { lookup }));
  expect(proved.length).toBeGreaterThan(RUNS / 20);
  for (const [narrow, wide] of proved) {
    expect(accepted({ allOf: [narrow, { not: wide }] }), JSON.stringify([narrow, wide])).toEqual([]);
  }
});
