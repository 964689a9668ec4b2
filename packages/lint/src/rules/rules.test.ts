import { describe, expect, test } from "vitest";
import { lintFiles } from "../lint/lint.test-util.js";
import { RULES } from "./index.js";
import { rulesPage } from "./rules-page.test-util.js";

describe.each(RULES)("$code", ({ code, severity, wrong, right }) => {
  const level = severity === "off" ? "error" : severity;
  const options = { rules: severity === "off" ? [{ rule: code, level, reason: "Under test." }] : [] };

  test("reports its wrong example, which has no other error", async () => {
    const findings = await lintFiles(wrong, options);
    expect(findings).toContainEqual(expect.objectContaining({ code, severity: level }));
    expect(findings.filter((one) => one.severity === "error" && one.code !== code)).toEqual([]);
  });

  test("passes its right example", async () => {
    const findings = await lintFiles(right, options);
    expect(findings.filter((one) => one.severity === "error" || one.code === code)).toEqual([]);
  });
});

test("no two rules share a code", () => {
  expect(new Set(RULES.map(({ code }) => code)).size).toBe(RULES.length);
});

test("docs/schemas/lint-rules.md is current", async () => {
  await expect(rulesPage(RULES)).toMatchFileSnapshot("../../../../docs/schemas/lint-rules.md");
});
