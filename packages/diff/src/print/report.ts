import { type Place, placeOf } from "@ucp/core";
import { countOf, type Finding, formatReport, REPORT_FORMATS } from "@ucp/core/internal/report/index";
import { type Change, type Diff, SEVERITIES } from "../change.js";
import { CODES } from "../codes.js";
import { type Edit, editsOf, namesItsSubject, operationOf, reachOf } from "./groups.js";

export const DIFF_FORMATS = ["json", ...REPORT_FORMATS] as const;

export type DiffFormat = (typeof DIFF_FORMATS)[number];

export interface FormatOptions {
  /** How to show a file, where its path on disk would say nothing. */
  nameOf?: (file: string) => string;
}

const LEVELS = { breaking: "error", risky: "warning", safe: "note" } as const;

/** JSON lists a change for each operation. The other formats show each edit once, with all that it reaches. */
export function formatDiff(
  diff: Diff,
  format: DiffFormat = "text",
  { nameOf = (file) => file }: FormatOptions = {},
): string {
  if (format === "json")
    return `${JSON.stringify({ bump: diff.bump, changes: diff.changes.map(asJson) }, null, 2)}\n`;
  const edits = editsOf(diff.changes);
  // A code host can only mark the lines of the new files.
  const inNewFiles = format === "sarif" || format === "github";
  const findings = edits.map((edit) => {
    const { site, siteAfter, standIn } = edit.lead;
    const place = placeOf((inNewFiles && (siteAfter ?? standIn)) || site);
    const notes = inNewFiles && standIn ? [`It was in ${site.document.path}, which is removed.`] : [];
    return findingOf(edit, { ...place, file: nameOf(place.file) }, notes);
  });
  const codes = Object.fromEntries(Object.entries(CODES).map(([code, { meaning }]) => [code, meaning]));
  return formatReport({ title: "ucpc diff", summary: summaryOf(diff, edits), findings, codes }, format);
}

function asJson(change: Change): object {
  const { code, severity, breaks, schema, direction, op, path, method, subject, witness } = change;
  // A pointer into a service document does not name the method.
  const message =
    method === undefined || namesItsSubject(change) ? change.message : `${subject}: ${change.message}`;
  return { code, severity, breaks, schema, direction, op, path, message, witness };
}

export function summaryOf({ bump }: Diff, edits: readonly Edit[]): string {
  const counts = SEVERITIES.map(
    (severity) => `${edits.filter(({ lead }) => lead.severity === severity).length} ${severity}`,
  );
  const found =
    edits.length > 0 ? `${countOf(edits.length, "change")}: ${counts.join(", ")}.` : "No wire change.";
  return `${found}${bump === "patch" ? " Only descriptions or examples differ." : ""} Version bump: ${bump}.`;
}

function findingOf(edit: Edit, place: Place, notes: readonly string[]): Finding {
  const { code, severity, message, witness, subject } = edit.lead;
  const whom =
    edit.breaks.length > 0
      ? [`${severity === "breaking" ? "Breaks" : "May break"}: ${edit.breaks.join(", ")}`]
      : [];
  const verdicts = witness?.validBefore ? "valid before and invalid now" : "invalid before and valid now";
  return {
    code,
    severity: LEVELS[severity],
    label: severity,
    message,
    place,
    details: [...notes, ...whom, ...reachOf(edit)],
    // What proves a safe change is of no use to a reader.
    ...(witness &&
      severity !== "safe" && {
        evidence: {
          caption: `This ${operationOf(edit.lead)} of ${subject} is ${verdicts}`,
          value: witness.payload,
        },
      }),
  };
}
