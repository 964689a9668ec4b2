import { expect, test } from "vitest";
import { compileValidator } from "../index.js";

test("a ring of thousands of references is printed, and judged at every depth", () => {
  const ring = Array.from({ length: 3000 }, (_, index) => ({
    type: "object",
    properties: { at: { const: index }, next: { $ref: String((index + 1) % 3000) } },
  }));
  const { is } = compileValidator(ring[0], (ref) => ring[Number(ref)]);
  const nested = (levels, value) => Array.from({ length: levels }).reduce((next) => ({ next }), value);
  for (const levels of [0, 63, 64, 65, 200]) {
    expect([is(nested(levels, { at: levels })), is(nested(levels, { at: -1 }))]).toEqual([true, false]);
  }
  expect(is(nested(100_000, {}))).toBe(false);
});
