import { flatten, loadSchemas, Projection, RESPONSE, requestView } from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import { expect, test } from "vitest";
import { checkEdits, checkRewrites, filesFor } from "./random-edits.test-util.js";

const KEY = "schemas/shopping/checkout.json";
const set = loadSchemas({ release: "2026-04-08" });
const files = filesFor(set, [KEY]);
const ODD_VALUES = [undefined, null, true, "text", "", "Not a word", 0, -1, 1.5, 101, [], {}, { extra: 1 }];

/** A valid payload for each field and branch of a schema, and copies with odd values in that place. */
function payloadsOf(view) {
  const { lookup } = new Projection(set, view);
  const variants = (schema, depth) => {
    const flat = flatten(schema, lookup) || {};
    const base = sampleOf(schema, lookup);
    if (depth === 0) return [base];
    return [
      base,
      ...(flat.enum ?? []),
      ...(flat.oneOf ?? []).flatMap((branch) => variants(branch, depth)),
      ...(flat.items ? variants(flat.items, depth - 1).map((item) => [...base, item]) : []),
      ...Object.entries(flat.properties ?? {}).flatMap(([name, member]) =>
        [...variants(member, depth - 1), ...ODD_VALUES].map((value) => ({ ...base, [name]: value })),
      ),
    ];
  };
  return JSON.parse(JSON.stringify(variants(lookup(`${KEY}#`), 6)));
}

test("whenever a random edit flips a verdict, a change is reported for that operation", () => {
  const views = [requestView("create"), requestView("update"), requestView("complete"), RESPONSE];
  const pools = views.map((view) => ({ key: KEY, view, payloads: payloadsOf(view) }));
  expect(checkEdits(files, pools, { seed: 6, numRuns: 60 })).toBeGreaterThan(30);
});

test("random rewrites that keep the meaning give no change", () => {
  checkRewrites(files, { seed: 6, numRuns: 60 });
});
