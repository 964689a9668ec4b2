import { markdownCode, markdownText } from "@ucp/core/internal/report/index";
import { type Diff, SEVERITIES } from "../change.js";
import { groupBy } from "../match/entry.js";
import { type Edit, editsOf, listed, namesItsSubject, operationOf } from "./groups.js";
import { summaryOf } from "./report.js";

export interface NoteOptions {
  /** The first heading. */
  title?: string;
}

const HEADINGS = { breaking: "Breaking changes", risky: "Risky changes", safe: "Safe changes" } as const;
const MOST_IN_CHANGESET = 30;

/** A Markdown page for implementers: each edit once, by severity and by the first thing that it reaches. */
export function migrationNote(diff: Diff, { title = "Migration note" }: NoteOptions = {}): string {
  const edits = editsOf(diff.changes);
  const blocks = [`# ${markdownText(title)}`, summaryOf(diff, edits)];
  for (const severity of SEVERITIES) {
    const own = edits.filter(({ lead }) => lead.severity === severity);
    if (own.length > 0) blocks.push(`## ${HEADINGS[severity]}`);
    for (const [heading, group] of groupBy(own, headingOf)) {
      blocks.push(`### ${markdownText(heading)}`, group.map(noteItem).join("\n"));
    }
  }
  return `${blocks.join("\n\n")}\n`;
}

/** A Changesets file that gives `packageName` the bump that the diff calls for. */
export function changesetOf(diff: Diff, packageName: string): string {
  const edits = editsOf(diff.changes);
  const items = edits.slice(0, MOST_IN_CHANGESET).map(({ lead }) => {
    const where = markdownCode(`${lead.subject} ${lead.path}`.trim());
    return `- ${lead.severity}: ${namesItsSubject(lead) ? "" : `${where}: `}${markdownText(lead.message)}`;
  });
  if (edits.length > items.length) items.push(`- And ${edits.length - items.length} more.`);
  const head = `---\n${JSON.stringify(packageName)}: ${diff.bump}\n---`;
  return `${[head, summaryOf(diff, edits), items.join("\n")].filter(Boolean).join("\n\n")}\n`;
}

function headingOf({ lead: { code, subject } }: Edit): string {
  if (code.startsWith("schema-")) return "Schema addresses";
  if (code.startsWith("capability-")) return "Capabilities";
  return code === "method-added" || code === "method-removed" ? "Methods" : subject;
}

function noteItem({ lead, breaks, changes }: Edit): string {
  const { path, message, subject, severity, witness } = lead;
  const own = changes.filter((change) => change.subject === subject && change.severity === severity);
  const operations = namesItsSubject(lead) ? [] : [...new Set(own.map(operationOf))].filter(Boolean);
  const others = [...new Set(changes.map((change) => change.subject))].filter((other) => other !== subject);
  const sentences = [
    `${path === "" ? "" : `${markdownCode(path)}: `}${markdownText(message)}`,
    operations.length > 0 && markdownText(`In the ${operations.join(", ")}.`),
    others.length > 0 && `Also in ${listed(others.map(markdownCode))}.`,
    breaks.length > 0 && `${severity === "breaking" ? "Breaks" : "May break"}: ${breaks.join(", ")}.`,
  ];
  const proof =
    witness && severity !== "safe"
      ? `\n  - ${witness.validBefore ? "No longer valid" : "Now valid"}: ${markdownCode(JSON.stringify(witness.payload))}`
      : "";
  return `- ${sentences.filter(Boolean).join(" ")}${proof}`;
}
