import { DiagnosticError, isObject, setMember } from "@ucp/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RULES } from "../rules/index.js";
import { lintFiles } from "./lint.test-util.js";

const RUNS = 250;
const KEYS =
  `type enum const required properties items allOf oneOf not if $ref $defs $id name version examples default
  pattern additionalProperties ucp_request requires methods paths schema x-ucp-omitted __proto__`.split(
    /\s+/,
  );
const JUNK = [
  null,
  true,
  7,
  -1,
  "",
  "x",
  "#",
  "#/name",
  "http://",
  "%",
  [],
  [null],
  ["a", "a"],
  [{}],
  {},
  { a: 7 },
  { $ref: "#" },
];
const EXAMPLES = RULES.flatMap(({ wrong, right }) => [wrong, right]).filter(
  (files) => !/ucp\.dev|"ucp"/.test(JSON.stringify(files)),
);

function objectsIn(value) {
  return typeof value === "object" && value ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
}

test("a damaged schema gives findings and never an exception", async () => {
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(), fc.constantFrom(...KEYS)), fc.constantFrom(...JUNK));
  const damaged = fc
    .tuple(fc.constantFrom(...EXAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([example, edits]) => {
      const files = JSON.parse(JSON.stringify(example));
      for (const [where, key, junk] of edits) {
        const objects = objectsIn(files).slice(1);
        const object = objects[where % objects.length] ?? {};
        const keys = Object.keys(object);
        const name = typeof key === "string" && isObject(object) ? key : keys[where % keys.length];
        if (name !== undefined) setMember(object, name, structuredClone(junk));
      }
      return files;
    });
  for (const files of fc.sample(damaged, { seed: 3, numRuns: RUNS })) {
    const outcome = await lintFiles(files).catch((thrown) =>
      thrown instanceof DiagnosticError ? [] : thrown,
    );
    expect.soft(outcome, JSON.stringify(files) + outcome.stack).toBeInstanceOf(Array);
  }
});
