import { expect, test } from "vitest";
import { diffFiles, diffOne, object, STR } from "../diff.test-util.js";
import { formatDiff } from "./report.js";

test("one edit to a type that many schemas share is one short finding", () => {
  const name = { $ref: "name.json" };
  const map = { type: "object", propertyNames: name };
  const users = Array.from({ length: 12 }, (_, index) => [
    `user${index}.json`,
    { name: `com.example.user${index}`, ...object({ [`name${index}`]: name, [`map${index}`]: map }) },
  ]);
  const files = (pattern) => ({
    ...Object.fromEntries(users),
    "reply.json": { oneOf: [object({ name }, "name"), object({ map }, "map")] },
    "name.json": { ...STR, pattern },
  });
  const text = formatDiff(diffFiles(files("^[a-z]+$"), files("^[a-z0-9]+$")));
  expect(text).toMatch(/^name\.json:.*The pattern/);
  expect(text).toContain("1 change: 1 breaking");
  expect(text.length).toBeLessThan(1500);
});

test("a removed field is shown with a payload only where a request that holds it is now refused", () => {
  const report = (more) =>
    formatDiff(diffOne({ ...object({ note: STR }), ...more }, { ...object({}), ...more }));
  expect(report({})).toContain('"note" is removed');
  expect(report({})).not.toContain("valid now");
  expect(report({ additionalProperties: false })).toMatch(
    /request .* valid before and invalid now: \{"note":/,
  );
});
