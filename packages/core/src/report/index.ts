import type { Report } from "./finding.js";
import { formatGithub } from "./github.js";
import { formatMarkdown } from "./markdown.js";
import { formatSarif } from "./sarif.js";
import { formatText } from "./text.js";

export { countOf, type Finding, type Report, type Severity } from "./finding.js";
export { markdownCode, markdownText } from "./markdown.js";

/** The formats that lint and diff share. Each has a JSON shape of its own besides. */
export const REPORT_FORMATS = ["text", "sarif", "github", "markdown"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

const PRINTERS = { text: formatText, sarif: formatSarif, github: formatGithub, markdown: formatMarkdown };

export function formatReport(report: Report, format: ReportFormat): string {
  return PRINTERS[format](report);
}
