import { hasErrors, schemasFrom } from "@ucp/core";
import { SchemaViews } from "@ucp/core/internal/views/schema-views";
import fc from "fast-check";
import { expect } from "vitest";
import { validatorAt } from "./diff.test-util.js";
import { EDITS, edited, REWRITES } from "./edits.test-util.js";
import { diffSchemas } from "./index.js";

const stepsOf = (table, maxLength) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(table)), fc.nat(9999), fc.nat(99)), {
    minLength: 1,
    maxLength,
  });

/** The documents that some entry points need, by path. */
export function filesFor(set, keys) {
  const reached = new SchemaViews(set).from(keys.map((key) => set.siteOf(key)));
  return Object.fromEntries([...reached.values()].map(({ document }) => [document.path, document.value]));
}

/**
 * Whenever an edit flips the verdict of a payload in `pools`, the diff must hold a change of that very entry
 * point and view. Gives the number of edits that flipped one.
 */
export function checkEdits(files, pools, options) {
  const before = schemasFrom(files);
  const verdictsIn = (set, { key, view, payloads }) => {
    const validator = validatorAt(set, key, view);
    return payloads.map((payload) => Number(validator.is(payload))).join("");
  };
  const verdicts = pools.map((pool) => verdictsIn(before, pool));
  let flips = 0;
  const property = fc.property(stepsOf(EDITS, 2), stepsOf(REWRITES, 2), (edits, rewrites) => {
    const after = schemasFrom(edited(edited(files, EDITS, edits), REWRITES, rewrites));
    const flipped = pools.filter((pool, index) => verdictsIn(after, pool) !== verdicts[index]);
    fc.pre(!hasErrors(after.diagnostics));
    const { changes } = diffSchemas(before, after);
    for (const { key, view } of flipped) {
      const own = changes.filter(
        ({ schema, direction, op }) => schema === key && direction === view.direction && op === view.op,
      );
      const proof = own.find(({ witness }) => witness)?.witness;
      expect(proof ?? own.find(({ code }) => code === "undecided"), `${key} ${view.op}`).toBeDefined();
      if (proof) expect(validatorAt(after, key, view).is(proof.payload)).toBe(proof.validAfter);
    }
    if (flipped.length > 0) flips++;
  });
  fc.assert(property, options);
  return flips;
}

export function checkRewrites(files, options) {
  const before = schemasFrom(files);
  const property = fc.property(stepsOf(REWRITES, 10), (steps) => {
    const { changes } = diffSchemas(before, schemasFrom(edited(files, REWRITES, steps)));
    expect(changes.map(({ path, message }) => `${path} ${message}`)).toEqual([]);
  });
  fc.assert(property, options);
}
