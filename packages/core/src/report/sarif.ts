import { pathToFileURL } from "node:url";
import { getMember } from "@ucp/protocol/json/value";
import type { Place } from "../diagnostics/diagnostic.js";
import { checkoutPath, explanationOf, type Report } from "./finding.js";

/** SARIF 2.1.0, as GitHub code scanning and editors read it. */
export function formatSarif({ title, findings, codes }: Report): string {
  const ids = [...new Set(findings.map(({ code }) => code))];
  const rules = ids.map((id) => {
    const text = getMember(codes, id);
    return { id, ...(text && { shortDescription: { text: escapeMessage(text) } }) };
  });
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: ids.indexOf(finding.code),
    level: finding.severity,
    message: { text: escapeMessage([finding.message, ...explanationOf(finding)].join("\n")) },
    ...(finding.place && { locations: [locationOf(finding.place)] }),
    ...(finding.label && { properties: { label: finding.label } }),
  }));
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: title, rules } }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function locationOf({ file, line, column, pointer }: Place): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: uriOf(file) },
      ...(line !== undefined && { region: { startLine: line, startColumn: column } }),
    },
    ...(pointer && { logicalLocations: [{ fullyQualifiedName: pointer }] }),
  };
}

function uriOf(file: string): string {
  if (/^https?:\/\//.test(file)) return file;
  const path = checkoutPath(file);
  return path.startsWith("../")
    ? pathToFileURL(file).href
    : path.split("/").map(encodeURIComponent).join("/");
}

/** In a SARIF message `[text](target)` is a link and a single brace belongs to a placeholder. */
function escapeMessage(text: string): string {
  return text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](").replace(/[{}]/g, "$&$&");
}
