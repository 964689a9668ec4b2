import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errorResponse } from "@ucp/validators/2026-04-08";
import { requestConstraints } from "@ucp/validators/2026-08-25";
import {
  checkConstraints,
  checkResponseRules,
  negotiate,
  toErrorResponse,
  validateResponse,
} from "@ucp/validators/helpers";
import { describe, expect, test } from "vitest";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

/** 2026-08-22 is the draft of the release. */
const releaseOf = (date: string) => (date === "2026-08-22" ? "2026-08-25" : date);
const examplesOf = (date: string) =>
  readVectors(date).filter(({ valid, direction }) => valid && direction === "response");

describe.each(referenceDates())("%s", (date) => {
  const version = releaseOf(date);

  test("the specification's examples keep its rules", () => {
    const issues = examplesOf(date).flatMap(({ payload }) => checkResponseRules(payload, { version }));
    // A fragment that is merged into a scaffold names handlers and line items that the scaffold lacks.
    const fromMerging = ["handler_not_advertised", "map_order_unusable", "items_discount_mismatch"];
    expect(examplesOf(date).length).toBeGreaterThan(5);
    expect(issues.filter(({ code }) => !fromMerging.includes(code))).toEqual([]);
  });

  test("a changed total is found in every example", () => {
    const payloads = examplesOf(date).map(
      ({ payload }) => structuredClone(payload) as { totals?: { type: string; amount: number }[] },
    );
    const changed = payloads.filter(({ totals }) =>
      totals?.some((entry) => entry.type === "total" && ++entry.amount),
    );
    expect(changed.length).toBeGreaterThan(3);
    for (const payload of changed) {
      expect(checkResponseRules(payload, { version }).map(({ code }) => code)).toContain("totals_mismatch");
    }
  });

  test("a response that declares its vector's capabilities gets the vector's verdict", async () => {
    let compared = 0;
    for (const vector of readVectors(date).filter(({ direction }) => direction === "response")) {
      const names = vector.schemas.map(
        (file) =>
          JSON.parse(readFileSync(join(referenceSource(date), file.split("#")[0] ?? ""), "utf8")).name,
      );
      if (!/\.(checkout|cart|order)$/.test(names[0]) || vector.schemas[0]?.includes("#")) continue;
      const entries = names.map((name) => ({ name, version }));
      const capabilities =
        version === "2026-01-11" ? entries : Object.fromEntries(names.map((name) => [name, [{ version }]]));
      for (const { payload, validWithFormats, mutant } of casesOf(vector)) {
        const { ucp } = payload as { ucp?: object };
        if (!vector.valid || /^(\/ucp|$)/.test(mutant?.patch.path ?? "/")) continue;
        const result = await validateResponse({
          ...(payload as object),
          ucp: { ...ucp, version, capabilities },
        });
        // The release renamed some of the draft's extensions.
        if (result.ok && result.unchecked.length > 0) continue;
        expect({ ok: result.ok, mutant }).toEqual({ ok: validWithFormats, mutant });
        if (!result.ok) expect(errorResponse.is(toErrorResponse(result.issues))).toBe(true);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(50);
  });
});

test.each(["2026-04-08", "2026-08-22"])(
  "each example profile of %s shares its capabilities with itself",
  (date) => {
    const profiles = examplesOf(date).filter(({ schemas }) => schemas[0]?.includes("profile"));
    const results = profiles.map(({ payload }) => negotiate(payload, payload));
    expect(results.filter(({ ok }) => ok).length).toBeGreaterThan(5);
    const reasons = new Set(results.flatMap(({ excluded = [] }) => excluded.map(({ reason }) => reason)));
    expect([...reasons].filter((reason) => reason !== "orphaned")).toEqual([]);
  },
);

test("the overview's request constraints are all evaluated, and the grammar is the schema's", () => {
  const page = readFileSync(
    corpusPath("reference/ucp/2026-08-22/docs/specification/overview/index.md"),
    "utf8",
  );
  const constraints: unknown[] = [];
  for (const [, block = ""] of page.matchAll(/```json\n([^`]*"request_constraints"[^`]*)```/g)) {
    JSON.parse(block.replaceAll(/([[{]) *\.\.\. *([\]}])/g, "$1$2"), (key, value) => {
      if (key === "request_constraints") constraints.push(value);
      return value;
    });
  }
  expect(constraints.length).toBeGreaterThan(3);
  const isEvaluated = (request_constraints: unknown) =>
    checkConstraints({}, { ucp: { request_constraints } }).skipped.length === 0;
  expect(constraints.filter((one) => !isEvaluated(one))).toEqual([]);
  for (const constraint of constraints) {
    for (const mutant of mutantsOf(constraint))
      expect([mutant, isEvaluated(mutant)]).toEqual([mutant, requestConstraints.is(mutant)]);
  }
});

/** The value with each of its parts, in turn, replaced by values of other shapes. */
function mutantsOf(value: unknown): unknown[] {
  const replacements = [null, 1, [], {}, ["a", "a"], [{}], { const: 1, required: ["a"] }];
  if (typeof value !== "object" || value === null) return replacements;
  const nested = Object.entries(value).flatMap(([key, part]) =>
    mutantsOf(part).map((mutant) => Object.assign(structuredClone(value), { [key]: mutant })),
  );
  return [...replacements, ...nested];
}
