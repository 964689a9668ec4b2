import { bundle, keyOf, loadSchemas, Projection, shippedReleases, viewKey } from "@ucp/core";
import { diffSchemas, formatDiff } from "@ucp/diff";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { checkEdits, checkRewrites, filesFor } from "../packages/diff/src/random-edits.test-util.js";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

const reference = (date) => loadSchemas({ source: referenceSource(date) });
const acp = (date) => loadSchemas({ source: corpusPath("reference", "acp", date, "spec") });
const dates = referenceDates();

/** Ajv has no part in finding a witness, so it is the judge here. */
function judgeOf(set) {
  const ajv = addFormats.default(
    new Ajv2020({ strict: false, validateSchema: false, logger: false, code: { optimize: false } }),
  );
  const compiled = new Map();
  return (site, view, payload) => {
    const { lookup } = new Projection(set, view);
    const name = `${keyOf(site)} ${viewKey(view)}`;
    if (!compiled.has(name)) compiled.set(name, ajv.compile(bundle(lookup(keyOf(site)), lookup)));
    return compiled.get(name)(payload);
  };
}

function wrongWitnesses(before, after, changes) {
  const [old, fresh] = [judgeOf(before), judgeOf(after)];
  return changes
    .filter(
      ({ witness, entry, direction, op }) =>
        witness &&
        (witness.validBefore === witness.validAfter ||
          old(entry.before, entry.viewBefore, witness.payload) !== witness.validBefore ||
          fresh(entry.after, { direction, op }, witness.payload) !== witness.validAfter),
    )
    .map(({ schema, op, path }) => `${schema} ${op} ${path}`);
}

test.each(shippedReleases().filter((release) => dates.includes(release)))(
  "shipped %s has no change against its reference",
  (release) => {
    expect(
      diffSchemas(reference(release), loadSchemas({ release })).changes.map(({ message }) => message),
    ).toEqual([]);
  },
);

test.each(dates.slice(1).map((date, index) => [dates[index], date]))(
  "from %s to %s, at least 95 in 100 of the changes within payloads have a witness, and each is right",
  (from, to) => {
    const [before, after] = [reference(from), reference(to)];
    const { changes } = diffSchemas(before, after);
    // Undecided changes count too, although some of them alter no verdict.
    const altering = changes.filter(
      ({ entry, code }) => entry && !["deprecated", "default-changed"].includes(code),
    );
    const proven = altering.filter(({ witness }) => witness);
    console.info(`${from} to ${to}: ${proven.length} of ${altering.length} changes have a witness`);
    expect(proven.length / altering.length).toBeGreaterThanOrEqual(0.95);
    expect(wrongWitnesses(before, after, changes)).toEqual([]);
  },
);

describe("random edits to the 2026-08-22 reference", () => {
  const date = "2026-08-22";
  const keys = [
    "schemas/shopping/checkout.json",
    "schemas/shopping/fulfillment.json#/$defs/dev.ucp.shopping.checkout",
  ];
  const files = filesFor(reference(date), keys);

  test("whenever a vector's verdict flips, a change is reported for that operation", () => {
    const pools = new Map();
    for (const vector of readVectors(date)) {
      const view = { direction: vector.direction, op: vector.direction === "response" ? "read" : vector.op };
      for (const key of vector.schemas.filter((one) => keys.includes(one))) {
        if (!["create", "update", "complete", "read"].includes(view.op) || viewKey(view) === "read_request")
          continue;
        const pool = pools.get(key + viewKey(view)) ?? { key, view, payloads: [] };
        pool.payloads.push(...casesOf(vector).map(({ payload }) => payload));
        pools.set(key + viewKey(view), pool);
      }
    }
    expect(checkEdits(files, [...pools.values()], { seed: 2026, numRuns: 80 })).toBeGreaterThan(30);
  });

  test("rewrites that keep the meaning give no change", () => {
    checkRewrites(files, { seed: 2026, numRuns: 60 });
  });
});

test("the changes from ACP 2026-01-30 to 2026-04-17 are explained", () => {
  const [before, after] = [acp("2026-01-30"), acp("2026-04-17")];
  const diff = diffSchemas(before, after);
  const lines = diff.changes.map(
    ({ severity, method = "", path, cause }) => `${severity} ${method} ${path} ${cause}`,
  );
  expect(lines).toEqual(
    expect.arrayContaining([
      'breaking createCheckoutSession  The header "Idempotency-Key" is now required.',
      'breaking getCheckoutSession /authentication_metadata/channel "channel" is removed.',
      'breaking postOrderEvents /data/refunds "refunds" is removed.',
      'risky getCheckoutSession /totals/*/type Now also allowed: "amount_refunded".',
      "safe createCart  The method createCart (rest) is new.",
    ]),
  );
  expect(formatDiff(diff)).toMatch(
    /openapi\.agentic_checkout\.yaml:\d+:\d+: breaking: .*Version bump: major\.\n$/s,
  );
  expect(wrongWitnesses(before, after, diff.changes)).toEqual([]);
});
