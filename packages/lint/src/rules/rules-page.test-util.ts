import { isObject, type Json } from "@ucp/core";
import type { Example, RuleDocs } from "../lint/rule.js";

const WIDTH = 100;

/** The text of docs/schemas/lint-rules.md. */
export function rulesPage(rules: readonly RuleDocs[]): string {
  const rows = rules.map(
    ({ code, severity, summary }) => `| [${code}](#${code.toLowerCase()}) | ${severity} | ${summary} |`,
  );
  const sections = rules.flatMap(({ code, summary, explanation, wrong, right }) => [
    `## ${code}`,
    `${summary} ${explanation}`,
    "Wrong:",
    fence(wrong, {}),
    "Right:",
    fence(right, wrong),
  ]);
  return `${[
    "<!-- Printed from packages/lint/src/rules. To refresh it: npx vitest run rules.test --update -->",
    "# Lint rules",
    "[Lint](lint.md) says how to run the rules and change their levels. Each example here is also a test. A right example shows only the files that differ from the wrong one.",
    ["| Rule | Level | Finds |", "| --- | --- | --- |", ...rows].join("\n"),
    ...sections,
  ].join("\n\n")}\n`;
}

function fence(files: Example, shown: Example): string {
  const isAlone = Object.keys({ ...files, ...shown }).length === 1;
  const texts = Object.entries(files)
    .filter(([path, content]) => JSON.stringify(content) !== JSON.stringify(shown[path]))
    .map(
      ([path, content]) =>
        (isAlone ? "" : `// ${path}\n`) + (typeof content === "string" ? content : layOut(content, "", 0)),
    );
  return ["```jsonc", ...texts, "```"].join("\n");
}

function oneLine(value: Json): string {
  return JSON.stringify(value, null, 1)
    .replace(/\[\n */g, "[")
    .replace(/\n *\]/g, "]")
    .replace(/\n */g, " ");
}

function layOut(value: Json, indent: string, used: number): string {
  const line = oneLine(value);
  if (typeof value !== "object" || value === null || used + line.length <= WIDTH) return line;
  const members = Object.entries(value).map(([name, member]) => {
    const lead = `${indent}  ${isObject(value) ? `${JSON.stringify(name)}: ` : ""}`;
    return lead + layOut(member, `${indent}  `, lead.length);
  });
  const [open, close] = isObject(value) ? "{}" : "[]";
  return `${open}\n${members.join(",\n")}\n${indent}${close}`;
}
