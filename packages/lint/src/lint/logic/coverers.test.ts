import fc from "fast-check";
import { expect, test } from "vitest";
import { coverersAmong } from "./coverers.js";
import { implies } from "./implication.js";

const lookup = () => true;
const tag = fc.constantFrom("a", "b", "c", "d");
const listed = fc.oneof(
  tag.map((value) => ({ const: value })),
  fc.uniqueArray(tag, { minLength: 1 }).map((values) => ({ enum: values })),
);
const object = fc.record(
  {
    type: fc.constant("object"),
    required: fc.subarray(["kind", "x", "y", "z"]),
    properties: fc.record({ kind: listed }, { noNullPrototype: true }),
  },
  { requiredKeys: ["required"], noNullPrototype: true },
);
const branch = fc.oneof(listed, object, object, object, fc.constant({ type: "string" }));

test("no branch that covers another is ruled out", () => {
  const property = fc.property(fc.array(branch, { minLength: 9, maxLength: 14 }), (branches) => {
    const candidatesAt = coverersAmong(branches, {}, lookup);
    for (const [index, narrow] of branches.entries()) {
      const covers = (at) => at !== index && implies(narrow, branches[at], { lookup, declaredOnly: true });
      expect(candidatesAt(index).filter(covers)).toEqual([...branches.keys()].filter(covers));
    }
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});

test.each([
  ["a tag", (name) => ({ type: "object", required: ["kind"], properties: { kind: { const: name } } })],
  ["a field of its own", (name) => ({ required: [name] })],
  ["a value", (name) => ({ const: name })],
])("among 500 branches with %s, only a repeat is a candidate", (_, branchOf) => {
  const branches = Array.from({ length: 500 }, (_, index) => branchOf(`n${index % 499}`));
  const candidatesAt = coverersAmong(branches, {}, lookup);
  expect(branches.flatMap((_, index) => candidatesAt(index))).toEqual([499, 0]);
});
