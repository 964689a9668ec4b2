import { expect, test } from "vitest";
import { diffOne, linesOf, object, STR, tagged } from "./diff.test-util.js";

const SHORT = { ...STR, maxLength: 3 };
const many = (branchOf) => Array.from({ length: 300 }, (_, index) => branchOf(index));

test("a base that is reached by 2^40 chains of allOf is compared", () => {
  const diamond = (code) => {
    const $defs = { level0: object({ code }) };
    for (let level = 1; level <= 40; level++) {
      const side = (name) => ({ $ref: `#/$defs/level${level - 1}`, properties: { [name + level]: STR } });
      $defs[`level${level}`] = { allOf: [side("left"), side("right")] };
    }
    return { $ref: "#/$defs/level40", $defs };
  };
  expect(linesOf(diffOne(diamond(STR), diamond(SHORT)), "request")).toEqual([
    "breaking constraint-tightened /code platform",
  ]);
});

test("an edit to one of many tagged branches is found, though they are reordered", () => {
  const union = (code) => many((index) => tagged(`k${index}`, { code: index === 70 ? code : STR }));
  expect(linesOf(diffOne({ oneOf: union(STR) }, { oneOf: union(SHORT).toReversed() }), "request")).toEqual([
    "breaking constraint-tightened /code platform",
  ]);
});

test("among many open branches, the overlap that one looser branch makes is found", () => {
  const union = (code) => ({
    oneOf: many((index) => object({ [`f${index}`]: index === 70 ? code : STR }, `f${index}`)),
  });
  expect(linesOf(diffOne(union(SHORT), union(STR)), "request")).toEqual([
    "breaking constraint-tightened platform",
    "safe constraint-loosened /f70",
  ]);
});
