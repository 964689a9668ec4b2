import { join } from "node:path";
import { expect, test } from "vitest";
import { type Finding, formatReport, markdownCode, markdownText } from "./index.js";

const finding: Finding = {
  code: "field-removed",
  severity: "error",
  label: "breaking",
  message: '"id" is gone.',
  remedy: "Keep it.",
  details: ["Reaches: create"],
  evidence: { caption: "Valid before", value: { id: 1 } },
  place: {
    file: join(process.cwd(), "a b,c.json"),
    pointer: "/id",
    line: 2,
    column: 3,
    sourceLine: '  "id": 1',
  },
};
const reportOf = (...findings: Finding[]) => ({ title: "ucpc diff", summary: "1 change.", findings });

test("text shows the source line, the evidence and the remedy", () => {
  expect(formatReport(reportOf(finding), "text").split("\n")).toEqual([
    'a b,c.json:2:3: breaking: "id" is gone. [field-removed]',
    '  2 |   "id": 1',
    "    |   ^",
    "  Reaches: create",
    '  Valid before: {"id":1}',
    "  Keep it.",
    "",
    "1 change.",
    "",
  ]);
});

test("SARIF names the rule and gives a relative, encoded location", () => {
  const report = { ...reportOf(finding), codes: { "field-removed": "A field is removed." } };
  const [run] = JSON.parse(formatReport(report, "sarif")).runs;
  expect(run.tool.driver.rules).toEqual([
    { id: "field-removed", shortDescription: { text: "A field is removed." } },
  ]);
  expect(run.results[0]).toMatchObject({ ruleIndex: 0, level: "error" });
  expect(run.results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "a%20b%2Cc.json" },
    region: { startLine: 2, startColumn: 3 },
  });
});

test("a SARIF message holds no link or placeholder", () => {
  const log = JSON.parse(
    formatReport(reportOf({ code: "x", severity: "note", message: "[a](b) {0}" }), "sarif"),
  );
  expect(log.runs[0].results[0].message.text).toBe("\\[a\\](b) {{0}}");
});

test("a GitHub annotation is one line, whatever the message holds", () => {
  const lines = formatReport(reportOf({ ...finding, message: "100%\n::notice::x ##[y]" }), "github").split(
    "\n",
  );
  expect(lines).toHaveLength(3);
  expect(lines[0]).toMatch(
    /^::error file=a b%2Cc.json,line=2,col=3,title=field-removed \(breaking\)::100%25/,
  );
  expect(lines[0]).not.toContain("##[");
});

test.each([
  ["<b>*x*</b> [a](b) `c` a|b", "\\<b\\>\\*x\\*\\</b\\> \\[a\\](b) \\`c\\` a\\|b"],
  [
    'ask "@team" about #12 at https://example.com/a_b',
    'ask "`@team`" about `#12` at `https://example.com/a_b`',
  ],
  ["# one\n\n- two", "\\# one - two"],
  ["1. one", "1\\. one"],
])("Markdown keeps %j as text", (text, expected) => {
  expect(markdownText(text)).toBe(expected);
});

test("a code span outlasts the backticks in it", () => {
  expect(markdownCode("a``b")).toBe("``` a``b ```");
});

test("Markdown fits a comment, errors first, and counts what it leaves out", () => {
  const notes = Array.from(
    { length: 2000 },
    (): Finding => ({ ...finding, severity: "note", label: "safe" }),
  );
  const markdown = formatReport(reportOf(...notes, finding), "markdown");
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown).toMatch(/1 change\.\n\n- \*\*breaking\*\*/);
  expect(markdown).toMatch(/\d+ more findings did not fit/);
});
