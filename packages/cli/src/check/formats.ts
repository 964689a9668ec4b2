import { printable } from "@ucp/core";
import { markdownCode, markdownText } from "@ucp/core/internal/report/markdown";
import type { CheckFinding, CheckReport, CheckResult } from "@ucp/testing";

const isBroken = ({ status }: CheckResult): boolean => status === "fail" || status === "warn";

function summaryOf({ summary: { pass, fail, warn, skipped } }: CheckReport): string {
  return `${pass} passed, ${fail} failed, ${warn} warned, ${skipped} skipped`;
}

function unfinishedOf({ unfinished }: CheckReport): string[] {
  return unfinished === undefined ? [] : [`The check did not finish. ${printable(unfinished)}`];
}

function whereOf({ operation, transport, release, entry, count, place }: CheckFinding): string {
  const facts = [release, transport, entry && `entry ${entry}`, count > 1 && `${count} times`].filter(
    Boolean,
  );
  return `${operation} (${facts.join(", ")}), at ${place}`;
}

function detailsOf({ findings, page }: CheckResult): string[] {
  return [page, ...findings.flatMap((one) => [`${whereOf(one)}: ${one.message}`, `  ${one.request}`])].map(
    printable,
  );
}

/** What is broken comes last, where a terminal leaves the eye. */
function text(report: CheckReport): string {
  const width = Math.max(...report.checks.map(({ id }) => id.length));
  const brief = report.checks
    .filter((one) => !isBroken(one))
    .map(({ status, id, message }) => `${status.slice(0, 4)}  ${id.padEnd(width)}  ${printable(message)}`);
  const broken = ["warn", "fail"].flatMap((status) =>
    report.checks
      .filter((one) => one.status === status)
      .map((one) => [`${status.toUpperCase()}  ${one.id}: ${one.rule}`, ...detailsOf(one)].join("\n      ")),
  );
  const notes = report.notes.map((note) => `note  ${printable(note)}`);
  return `${[brief.join("\n"), ...broken, notes.join("\n"), summaryOf(report), ...unfinishedOf(report)].filter(Boolean).join("\n\n")}\n`;
}

function markdown(report: CheckReport): string {
  const broken = ["fail", "warn"].flatMap((status) =>
    report.checks
      .filter((one) => one.status === status)
      .flatMap(({ id, rule, page, findings }) => [
        `#### ${status}: ${markdownCode(id)}`,
        `${markdownText(rule)} [Specification](${page})`,
        ...findings.map(
          (one) => `- ${markdownText(`${whereOf(one)}: ${one.message}`)}\\\n  ${markdownCode(one.request)}`,
        ),
      ]),
  );
  const rest = report.checks
    .filter((one) => !isBroken(one))
    .map(({ status, id, message }) => `- ${status} ${markdownCode(id)}: ${markdownText(message)}`);
  const folded = ["<details><summary>Passed and skipped</summary>", rest.join("\n"), "</details>"];
  return `${["### UCP check", `${summaryOf(report)}.`, ...unfinishedOf(report).map(markdownText), ...broken, ...report.notes.map(markdownText), ...folded].join("\n\n")}\n`;
}

const xml = (value: string): string =>
  value
    .replace(/[\ufffe\uffff]|\p{Cs}/gu, "\ufffd")
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** JUnit has no warnings, so a warning is a test that passes with output. */
function junit(report: CheckReport): string {
  const { checks, summary, notes } = report;
  const cases = checks.map((one) => {
    const [message, details] = [xml(printable(one.message)), xml(detailsOf(one).join("\n"))];
    const inside = {
      pass: "",
      fail: `<failure message="${message}">${details}</failure>`,
      warn: `<system-out>Warning: ${message}\n${details}</system-out>`,
      skipped: `<skipped message="${message}"/>`,
    }[one.status];
    return `    <testcase classname="ucp.${one.party}" name="${one.id}">${inside}</testcase>`;
  });
  const errors = unfinishedOf(report).map(
    (why) => `    <testcase classname="ucp.run" name="finished"><error message="${xml(why)}"/></testcase>`,
  );
  const counts = `tests="${checks.length + errors.length}" failures="${summary.fail}" errors="${errors.length}" skipped="${summary.skipped}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="ucpc check" ${counts}>`,
    ...cases,
    ...errors,
    `    <system-out>${xml(notes.map(printable).join("\n"))}</system-out>`,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

export const FORMATS = {
  text,
  json: (report: CheckReport): string => `${JSON.stringify(report, null, 2)}\n`,
  junit,
  markdown,
};
