import { printable } from "../diagnostics/format.js";
import { checkoutPath, countOf, type Finding, type Report } from "./finding.js";

/** GitHub refuses a comment of more than 65,536 characters. */
const COMMENT_BUDGET = 60_000;
const ORDER = { error: 0, warning: 1, note: 2 } as const;

/** A pull-request comment, with the gravest findings first. */
export function formatMarkdown({ title, summary, findings }: Report): string {
  const blocks = [`### ${markdownText(title)}`, markdownText(summary)];
  const sorted = findings.toSorted((left, right) => ORDER[left.severity] - ORDER[right.severity]);
  let length = 0;
  for (const [index, finding] of sorted.entries()) {
    const item = listItem(finding);
    length += item.length + 2;
    if (length > COMMENT_BUDGET) {
      const rest = countOf(sorted.length - index, "more finding");
      blocks.push(`${rest} did not fit. Run the command to see them all.`);
      break;
    }
    blocks.push(item);
  }
  return `${blocks.join("\n\n")}\n`;
}

function listItem(finding: Finding): string {
  const { code, severity, label = severity, message, place, details = [], evidence, remedy } = finding;
  const line = place?.line === undefined ? "" : `:${place.line}`;
  const where = place ? ` in ${markdownCode(checkoutPath(place.file) + line)}` : "";
  const lines = [
    markdownText(message),
    ...details.map(markdownText),
    ...(evidence
      ? [`${markdownText(evidence.caption)}: ${markdownCode(JSON.stringify(evidence.value))}`]
      : []),
    ...(remedy ? [markdownText(remedy)] : []),
  ];
  return [`- **${markdownText(label)}** ${markdownCode(code)}${where}`, ...lines].join("\\\n  ");
}

/** Words that GitHub would make a link, a mention or an issue reference of, even when escaped. */
const LINKED_WORD = /([^\s"]*(?:@\w|#\d|:\/\/|www\.)[^\s"]*)/i;

/** One line of text that Markdown shows as it is, with no markup, link or mention. */
export function markdownText(text: string): string {
  return printable(text.replace(/\s*[\r\n]\s*/g, " "))
    .trim()
    .split(LINKED_WORD)
    .map((part, index) => (index % 2 === 1 ? markdownCode(part) : part.replace(/[\\`*_[\]<>&|~$]/g, "\\$&")))
    .join("")
    .replace(/^[#+=-]/, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2");
}

/** A code span that no text can close early. */
export function markdownCode(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  const padding = longest > 0 || text === "" ? " " : "";
  return fence + padding + printable(text) + padding + fence;
}
