import { printable } from "../diagnostics/format.js";
import { checkoutPath, explanationOf, type Finding, type Report } from "./finding.js";

const COMMANDS = { error: "error", warning: "warning", note: "notice" } as const;

/** Workflow commands, which GitHub Actions shows on the changed lines of a pull request. */
export function formatGithub({ title, findings, summary }: Report): string {
  return `${[...findings.map(annotation), escapeLine(`${title}: ${summary}`)].join("\n")}\n`;
}

function annotation(finding: Finding): string {
  const { code, severity, label, message, place } = finding;
  const properties = Object.entries({
    file: place && checkoutPath(place.file),
    line: place?.line,
    col: place?.column,
    title: label ? `${code} (${label})` : code,
  })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeLine(String(value)).replace(/[:,]/g, encodeURIComponent)}`);
  const lines = [message, ...explanationOf(finding)].map(escapeLine);
  return `::${COMMANDS[severity]} ${properties.join(",")}::${lines.join("%0A")}`;
}

/** The runner also obeys the older `##[command]` form, anywhere in a line. */
function escapeLine(text: string): string {
  return printable(text).replaceAll("%", "%25").replaceAll("##[", "## [");
}
