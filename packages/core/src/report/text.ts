import { formatExcerpt, formatPlace, printable } from "../diagnostics/format.js";
import { explanationOf, type Finding, type Report } from "./finding.js";

export function formatText({ findings, summary }: Report): string {
  return `${[...findings.map(formatFinding), printable(summary)].join("\n\n")}\n`;
}

function formatFinding(finding: Finding): string {
  const { code, severity, label = severity, message, place } = finding;
  return [
    printable(`${place ? `${formatPlace(place)}: ` : ""}${label}: ${message} [${code}]`),
    ...(place ? formatExcerpt(place) : []),
    ...explanationOf(finding).map((line) => `  ${printable(line)}`),
  ].join("\n");
}
