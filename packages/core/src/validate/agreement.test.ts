import { mapSubschemas, type Schema } from "@ucp/standalone/json-schema/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ajvFor } from "./ajv.test-util.js";
import { arbitraries, lookupIn } from "./arbitrary.test-util.js";
import { compileValidator } from "./index.js";
import { subtract } from "./print/subtract.js";

const RUNS = { seed: 20260408, numRuns: 250 };
const ROOT = { $ref: "root" };

/** The same schema in a form that Ajv judges rightly: it can miss that an array is empty under `contains`. */
function forAjv(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  const { contains, minContains = 1, maxContains = 99, ...rest } = mapSubschemas(schema, forAjv);
  return contains === undefined ? rest : { allOf: [rest, { contains, minContains, maxContains }] };
}

test("the predicate and Ajv agree on random schemas and values", () => {
  const { definitions, values } = arbitraries({ names: ["a", "b", "c"], unevaluated: false });
  const verdicts = { true: 0, false: 0 };
  const property = fc.property(definitions, values, ({ base, root }, samples) => {
    const ours = compileValidator(ROOT, lookupIn({ base, root }));
    const ajv = ajvFor(ROOT, lookupIn({ base: forAjv(base), root: forAjv(root) }));
    expect(samples.map(ours.is)).toEqual(samples.map(ajv));
    for (const value of samples) verdicts[`${ours.is(value)}`]++;
  });
  fc.assert(property, RUNS);
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(RUNS.numRuns * 5);
});

const everything = arbitraries({ names: ["a", "b", "constructor", "__proto__"], unevaluated: true });

test("printed and interpreted validators give the same result, and every refusal has an issue", () => {
  const property = fc.property(everything.definitions, everything.values, (definitions, samples) => {
    const lookup = lookupIn(definitions);
    const results = samples.map(compileValidator(ROOT, lookup).validate);
    const interpreted = samples.map(compileValidator(ROOT, lookup, { interpret: true }).validate);
    expect(JSON.stringify(results)).toBe(JSON.stringify(interpreted));
    expect(results.filter((result) => !result.ok && result.issues.length === 0)).toEqual([]);
  });
  fc.assert(property, RUNS);
});

test("a base and what an extension adds to it accept the same values as both whole", () => {
  const property = fc.property(everything.definitions, everything.values, (definitions, samples) => {
    const lookup = lookupIn(definitions);
    const whole = compileValidator({ allOf: [{ $ref: "base" }, ROOT] }, lookup);
    const base = compileValidator({ $ref: "base" }, lookup);
    const added = compileValidator(subtract(ROOT, { $ref: "base" }, lookup), lookup);
    expect(samples.map((value) => base.is(value) && added.is(value))).toEqual(samples.map(whole.is));
  });
  fc.assert(property, RUNS);
});

test("what an extension adds leaves out the base's checks at every depth", () => {
  const item: Schema = { required: ["id"] };
  const lookup = lookupIn({ item, base: { properties: { list: { items: { $ref: "item" } } } } });
  const list = { items: { allOf: [{ $ref: "item" }, { required: ["note"] }] } };
  const added = subtract({ allOf: [{ $ref: "base" }, { properties: { list } }] }, { $ref: "base" }, lookup);
  const { is } = compileValidator(added, lookup);
  expect([{ list: [{ note: 1 }] }, { list: [{ id: 1 }] }].map(is)).toEqual([true, false]);
});
