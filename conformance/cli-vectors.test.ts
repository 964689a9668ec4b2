import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { runCli } from "../packages/cli/src/support/run-cli.test-util.js";
import { referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

/** The cases of one date, grouped by the command line that checks them. */
function groupsOf(date) {
  const groups = new Map();
  for (const vector of readVectors(date)) {
    const schemas = vector.schemas.map((schema) => join(referenceSource(date), schema));
    const view = [`--${vector.direction}`, "--op", vector.op];
    const key = [...schemas, ...view].join(" ");
    if (!groups.has(key)) groups.set(key, { schemas, view, cases: [] });
    groups.get(key).cases.push(...casesOf(vector));
  }
  return [...groups.values()];
}

async function validateAll({ schemas, view, cases }, flags = []) {
  const stdin = cases.map(({ payload }) => JSON.stringify(payload)).join("\n");
  const args = [...schemas.flatMap((schema) => ["--schema", schema]), ...view, ...flags];
  const { stdout } = await runCli(["validate", "-", "--lines", "--json", ...args], { stdin });
  const results = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(results.length, stdout.slice(0, 500)).toBe(cases.length);
  return results;
}

async function resolveInAjv({ schemas: [schema], view }, flags = []) {
  const { stdout, stderr, code } = await runCli(["resolve", schema, ...view, "--bundle", ...flags]);
  expect(code, stderr).toBe(0);
  return new Ajv2020({ strict: false, validateFormats: false }).compile(JSON.parse(stdout));
}

const isAtOrAbove = (path, changed) => path === changed || path === changed.replace(/\/[^/]*$/, "");

test("validate gives every vector its verdict, and most mistakes one issue in the right place", async () => {
  const tally = { cases: 0, mutants: 0, single: 0, wrong: [] };
  for (const group of referenceDates().flatMap(groupsOf)) {
    const asserted = await validateAll(group);
    const annotated = await validateAll(group, ["--no-formats"]);
    let isBaseValid = false;
    for (const [index, { valid, validWithFormats, mutant }] of group.cases.entries()) {
      tally.cases++;
      if (asserted[index].valid !== validWithFormats || annotated[index].valid !== valid) {
        tally.wrong.push([group.schemas, group.view, mutant?.patch, asserted[index].errors]);
      }
      if (!mutant) isBaseValid = validWithFormats;
      if (!mutant || validWithFormats || !isBaseValid) continue;
      const { errors } = asserted[index];
      tally.mutants++;
      if (errors.length === 1 && isAtOrAbove(errors[0].path, mutant.patch.path)) tally.single++;
    }
  }
  console.log(
    `${tally.cases} cases; one issue in place for ${tally.single} of ${tally.mutants} invalid mutants`,
  );
  expect(tally.wrong).toEqual([]);
  expect(tally.cases).toBe(19_682);
  expect(tally.single / tally.mutants).toBeGreaterThanOrEqual(0.95);
});

describe.each(referenceDates())("%s", (date) => {
  const groups = groupsOf(date).filter(({ schemas }) => schemas.length === 1);

  test("resolve --bundle gives Ajv a schema with the same verdicts", async () => {
    for (const group of groups) {
      const check = await resolveInAjv(group);
      const wrong = group.cases.filter(({ payload, valid }) => check(payload) !== valid);
      expect(
        wrong.map(({ mutant }) => mutant?.patch),
        group.schemas[0],
      ).toEqual([]);
    }
  });

  test("resolve --strict accepts all that validate --strict does, and nothing that is invalid", async () => {
    for (const group of groups) {
      const check = await resolveInAjv(group, ["--strict"]);
      const strict = await validateAll(group, ["--strict", "--no-formats"]);
      const wrong = group.cases.filter(({ payload, valid }, index) =>
        check(payload) ? !valid : strict[index].valid,
      );
      expect(
        wrong.map(({ mutant }) => mutant?.patch),
        group.schemas[0],
      ).toEqual([]);
    }
  });
});

test.each(["2026-01-11", "2026-01-23", "2026-04-08"])(
  "valid responses and profiles of %s need no flags",
  async (date) => {
    const payloads = readVectors(date)
      .filter(({ direction, valid, format_error }) => direction === "response" && valid && !format_error)
      .filter(
        ({ payload, schemas }) => payload?.ucp?.version === date && !schemas[0].includes("/transports/"),
      )
      .map(({ payload }) => JSON.stringify(payload));
    const { stdout } = await runCli(["validate", "--lines", "--json"], { stdin: payloads.join("\n") });
    const results = stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(results.length).toBe(payloads.length);
    expect(results.filter(({ valid }) => !valid)).toEqual([]);
  },
);
