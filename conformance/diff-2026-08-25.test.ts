import { entryFor, keyOf, loadSchemas, parsePointer, viewKey } from "@ucp/core";
import { SchemaViews } from "@ucp/core/internal/views/schema-views";
import { diffSchemas } from "@ucp/diff";
import { expect, test } from "vitest";
import { PairGraph } from "../packages/diff/src/compare/pair-graph.js";
import { validatorAt } from "../packages/diff/src/diff.test-util.js";
import { matchDocuments } from "../packages/diff/src/match/documents.js";
import { PayloadComparer } from "../packages/diff/src/payload-changes.js";
import { Views } from "../packages/diff/src/views.js";
import { referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

const before = loadSchemas({ source: referenceSource("2026-08-22") });
const after = loadSchemas({ release: "2026-08-25" });

test("2026-08-25 differs from the 2026-08-22 reference only as the published files do", async () => {
  const { changes } = diffSchemas(before, after, { witnesses: false });
  const lines = new Set(changes.map(({ site, cause }) => `${site.document.path}: ${cause}\n`));
  await expect([...lines].sort().join("")).toMatchFileSnapshot("__snapshots__/diff-2026-08-25.txt");
});

/** Whether a payload has a value at a path of the diff. */
function holds(value, [step, ...rest]) {
  if (step === undefined) return value !== undefined;
  if (typeof value !== "object" || value === null) return false;
  return (step === "*" ? Object.values(value) : [value[step]]).some((member) => holds(member, rest));
}

test("the 2026-08-22 vectors pass on 2026-08-25 wherever those differences do not reach", () => {
  const sets = { before, after };
  const successors = matchDocuments(sets).pairs;
  const views = new Views({ before: new SchemaViews(before), after: new SchemaViews(after) });
  const comparer = new PayloadComparer(sets, views, new PairGraph(views.lookup), false);
  const checks = new Map();
  const checkFor = (key, view) => {
    const named = before.siteOf(key);
    const old = entryFor(named, view) ?? named;
    const fresh = { document: successors.get(old.document), pointer: old.pointer };
    // A change in what is required reaches the object, whether or not it has the field.
    const paths = comparer
      .changesOf({ subject: key, before: old, after: fresh, view })
      .map(({ code, path }) => parsePointer(path).slice(0, /required|optional/.test(code) ? -1 : undefined));
    return { paths, validator: validatorAt(after, keyOf(fresh), view) };
  };
  const counts = { passed: 0, reached: 0, failed: 0 };
  for (const vector of readVectors("2026-08-22")) {
    const view = { direction: vector.direction, op: vector.op };
    const own = vector.schemas.map((key) => {
      if (!checks.has(key + viewKey(view))) checks.set(key + viewKey(view), checkFor(key, view));
      return checks.get(key + viewKey(view));
    });
    for (const { payload, validWithFormats } of casesOf(vector)) {
      if (own.some(({ paths }) => paths.some((path) => holds(payload, path)))) counts.reached++;
      else if (own.every(({ validator }) => validator.is(payload)) === validWithFormats) counts.passed++;
      else counts.failed++;
    }
  }
  console.info(counts);
  expect(counts.failed).toBe(0);
  expect(counts.reached).toBeLessThan(counts.passed / 10);
});
