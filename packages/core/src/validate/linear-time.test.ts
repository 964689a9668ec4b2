import fc from "fast-check";
import { expect, test } from "vitest";
import { compileChecks } from "./compile-checks.js";
import { compileValidator } from "./index.js";

/** Ways for a schema to reach one member twice. Each accepts `{ kind: "b", below: [child] }`. */
const FORKS = {
  oneOf: (below) => ({
    oneOf: [
      ...["a", "b"].map((kind) => ({ properties: { below, kind: { const: kind } } })),
      { type: "string" },
    ],
  }),
  anyOf: (below) => ({
    anyOf: ["a", "b"].map((kind) => ({ properties: { below, kind: { pattern: kind } } })),
  }),
  then: (below) => ({ properties: { below }, if: { required: ["kind"] }, then: { properties: { below } } }),
  condition: (below) => ({ properties: { below }, if: { properties: { below } }, else: false }),
  not: (below) => ({ properties: { below }, not: { properties: { below, kind: false } } }),
  dependent: (below) => ({ properties: { below }, dependentSchemas: { kind: { properties: { below } } } }),
  pattern: (below) => ({ properties: { below }, patternProperties: { "^b": below } }),
  contains: (below) => ({ properties: { below: { ...below, contains: below.items } } }),
  unevaluatedProperties: (below) => ({
    anyOf: [{ properties: { below } }, { properties: { kind: true }, required: ["other"] }],
    unevaluatedProperties: { type: "string" },
  }),
  unevaluatedItems: ({ items }) => ({
    properties: { below: { anyOf: [{ prefixItems: [items] }, false], unevaluatedItems: false } },
  }),
};

/** A ring of definitions, each of which refers to the next. */
function ringOf(forks) {
  const ring = forks.map((fork, index) => ({
    type: "object",
    required: ["kind"],
    ...FORKS[fork]({ type: "array", items: { $ref: String((index + 1) % forks.length) } }),
  }));
  return [{ $ref: "0" }, (ref) => ring[Number(ref)]];
}

/** The verdict on a chain of this depth, and how often its members were read. */
function run(check, depth, leaf) {
  let steps = 0;
  const linkTo = (child) => {
    const below = [child];
    return {
      kind: "b",
      get below() {
        if (++steps > 200_000) throw new Error("The work runs away.");
        return below;
      },
    };
  };
  const verdict = check(Array.from({ length: depth }).reduce(linkTo, leaf));
  return { verdict, steps };
}

const CHECKS = {
  printed: (ring) => compileValidator(...ring).is,
  explained: (ring) => verdictOf(compileValidator(...ring)),
  interpreted: (ring) => verdictOf(compileValidator(...ring, { interpret: true })),
  "searched for omitted fields": (ring) => {
    const check = verdictOf(compileChecks(...ring, { rejectOmitted: true }));
    // Past the calls after which every part is printed.
    for (let call = 0; call < 25; call++) run(check, 4, { kind: "b" });
    return check;
  },
};
const verdictOf = (validator) => (value) => validator.validate(value).ok;
const fork = fc.constantFrom(...Object.keys(FORKS));

test.each(Object.keys(CHECKS))("steps grow linearly with depth when a recursive schema is %s", (mode) => {
  const property = fc.property(
    fc.array(fork, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    (forks, isValid) => {
      const check = CHECKS[mode](ringOf(forks));
      const [short, middle, long] = [24, 48, 96].map((depth) =>
        run(check, depth, isValid ? { kind: "b" } : {}),
      );
      expect([short.verdict, middle.verdict, long.verdict]).toEqual([isValid, isValid, isValid]);
      // Twice the levels add twice the steps. Quadratic work would add four times as many.
      expect(long.steps - middle.steps).toBeLessThanOrEqual(2.3 * (middle.steps - short.steps));
    },
  );
  const examples = Object.keys(FORKS).flatMap((one) => [true, false].map((isValid) => [[one], isValid]));
  fc.assert(property, { seed: 67, numRuns: 50, examples });
});

test("a long ring does not double at each of its definitions", () => {
  const { is } = compileValidator(...ringOf(Array(40).fill("anyOf")));
  const { verdict, steps } = run(is, 80, { kind: "b" });
  expect(verdict).toBe(true);
  expect(steps).toBeLessThan(80 * 100);
});

test("no verdict outlives its check, even one that ends too deep", () => {
  const { is } = compileValidator(...ringOf(["then"]));
  const leaf = { kind: "b" };
  const nest = (depth) =>
    Array.from({ length: depth }).reduce((child) => ({ kind: "b", below: [child] }), leaf);
  const value = nest(60);
  expect([is(nest(1000)), is(value)]).toEqual([false, true]);
  delete leaf.kind;
  expect(is(value)).toBe(false);
});
