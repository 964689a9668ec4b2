import { readdirSync, readFileSync } from "node:fs";
import {
  checkReachable,
  type Json,
  type Lookup,
  Projection,
  RESPONSE,
  type Schema,
  SchemaSet,
} from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import { expect, test } from "vitest";
import { ajvFor } from "../packages/core/src/validate/ajv.test-util.js";
import { corpusPath } from "./support/corpus.js";

interface Group {
  description: string;
  schema: Json;
  tests: { description: string; data: Json; valid: boolean }[];
}

const REMOTE = "http://localhost:1234/";
const suitePath = (...parts: string[]) => corpusPath("reference", "json-schema-test-suite", ...parts);
const readJson = (...parts: string[]) => JSON.parse(readFileSync(suitePath(...parts), "utf8"));
const remotes = new Set(readdirSync(suitePath("remotes"), { recursive: true, encoding: "utf8" }));

function groupsIn(folder: string): Group[] {
  return readdirSync(suitePath(folder)).flatMap((file) =>
    readJson(folder, file).map((group: Group) => ({
      ...group,
      description: `${file}: ${group.description}`,
    })),
  );
}

/** The schema as the pipeline hands it to a validator, or the messages with which it is refused. */
function project(source: Json): { schema: Schema; lookup: Lookup; refusals: string[] } {
  const set = new SchemaSet({
    findMissing: (url) => {
      const path = url.slice(REMOTE.length);
      return url.startsWith(REMOTE) && remotes.has(path)
        ? set.addValue(url, readJson("remotes", path))
        : undefined;
    },
  });
  set.addValue("case.json", source);
  const { lookup } = new Projection(set, RESPONSE);
  checkReachable(set, ["case.json#"], lookup);
  const refusals = set.diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ message }) => message);
  return { schema: { $ref: "case.json#" }, lookup, refusals };
}

function attempt(check: () => boolean): boolean | undefined {
  try {
    return check();
  } catch {
    return undefined;
  }
}

function judge(folder: string, formats: boolean) {
  const tally = { right: 0, wrong: [] as string[], refused: [] as string[], ajvWrong: [] as string[] };
  for (const { description, schema: source, tests } of groupsIn(folder)) {
    const { schema, lookup, refusals } = project(source);
    if (refusals.length > 0) {
      tally.refused.push(...tests.map(() => refusals[0]));
      continue;
    }
    const printed = compileValidator(schema, lookup, { formats });
    const interpreted = compileValidator(schema, lookup, { formats, interpret: true });
    let ajv: ((value: unknown) => boolean) | undefined;
    for (const { data, valid, description: name } of tests) {
      const result = printed.validate(data);
      const isRight = [printed.is(data), interpreted.is(data), result.ok].every(
        (verdict) => verdict === valid,
      );
      if (isRight && (result.ok || result.issues.length > 0)) tally.right++;
      else tally.wrong.push(`${description}: ${name}`);
      expect(interpreted.validate(data)).toEqual(result);
      const ajvVerdict = attempt(() => {
        ajv ??= ajvFor(schema, lookup, formats);
        return ajv(data);
      });
      if (ajvVerdict !== valid) tally.ajvWrong.push(description);
    }
  }
  const reasons = [...new Set(tally.refused)].map(
    (reason) => `\n  ${tally.refused.filter((one) => one === reason).length} × ${reason}`,
  );
  console.log(
    `${folder}/: ${tally.right} right, ${tally.wrong.length} wrong, ${tally.refused.length} refused${reasons.join("")}`,
    `\nAjv differs, and is wrong by the suite, on ${tally.ajvWrong.length}:\n  ${[...new Set(tally.ajvWrong)].join("\n  ")}`,
  );
  return tally;
}

test("no verdict on the JSON Schema suite is wrong, and at most 50 cases are refused", () => {
  const { right, wrong, refused } = judge("tests", false);
  expect(wrong).toEqual([]);
  expect(right + refused.length).toBe(1299);
  expect(refused.length).toBeLessThanOrEqual(50);
});

test("every verdict on the suite's formats is right", () => {
  const { right, wrong, refused } = judge("formats", true);
  expect([...wrong, ...refused]).toEqual([]);
  expect(right).toBeGreaterThan(0);
});
