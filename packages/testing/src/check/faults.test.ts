import { expect, test } from "vitest";
import { check, createMock } from "../index.js";
import { FAULTS } from "../mock/faults/index.js";
import { CHECKS } from "./checks/index.js";

async function checkMock(options) {
  const mock = await createMock(options);
  const report = await check(mock.url, { fetch: mock.fetch, complete: true });
  await mock.close();
  return report;
}

const others = ({ checks }, ...statuses) =>
  checks
    .filter(({ status }) => !statuses.includes(status))
    .map(({ id, status, message }) => `${id} ${status}: ${message}`);

test.each([{}, { strict: true }])("the mock passes every check: %j", async (options) => {
  expect(others(await checkMock({ ...options, url: "https://shop.example" }), "pass")).toEqual([]);
});

test("each check of a business has a fault", () => {
  const ids = CHECKS.filter(({ party }) => party !== "platform").map(({ id }) => id);
  expect(FAULTS.map((fault) => fault.check).sort()).toEqual(ids.sort());
});

test.each(FAULTS)("$name breaks $check, and nothing else", async ({ name, check: id }) => {
  const broken = others(
    await checkMock({ faults: [name], release: name.endsWith("etag") ? "2026-08-25" : "2026-04-08" }),
    "pass",
    "skipped",
  );
  expect(broken).toEqual([expect.stringMatching(`^${id} `)]);
});
