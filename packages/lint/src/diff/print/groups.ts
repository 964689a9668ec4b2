import { keyOf } from "@ucp/core";
import { bySeverity, type Change, type Party } from "../change.js";
import { groupBy } from "../match/entry.js";

/** One edit to the source, with every operation that it reaches. */
export interface Edit {
  /** The gravest of its changes, with a witness if any of that severity has one. */
  readonly lead: Change;
  readonly breaks: readonly Party[];
  readonly changes: readonly Change[];
}

export function editsOf(changes: readonly Change[]): Edit[] {
  const groups = groupBy(changes, ({ site, message }) => `${keyOf(site)}\n${message}`);
  const edits = [...groups.values()].flatMap((group): Edit[] => {
    const [lead] = group.toSorted(
      (left, right) => bySeverity(left, right) || Number(!left.witness) - Number(!right.witness),
    );
    return lead
      ? [{ lead, breaks: [...new Set(group.flatMap(({ breaks }) => breaks))].sort(), changes: group }]
      : [];
  });
  return edits.sort((left, right) => bySeverity(left.lead, right.lead));
}

export function operationOf({ op, direction }: Change): string {
  return direction === undefined ? "" : `${op} ${direction}`;
}

const MOST_PATHS = 3;

/** Where an edit shows: one line for each set of paths, with the subjects and operations that have them. */
export function reachOf({ lead, changes }: Edit): string[] {
  const reaching = changes.filter(
    (change) => change.direction !== undefined && !change.message.includes(change.subject),
  );
  const subjects = [...groupBy(reaching, ({ subject }) => subject)].map(([subject, own]) => {
    const paths = [...new Set(own.map(({ path }) => path).filter(Boolean))];
    const more = paths.length > MOST_PATHS ? ` and ${paths.length - MOST_PATHS} more` : "";
    const operations = [...groupBy(own, operationOf)].map(([operation, [gravest]]) =>
      gravest?.severity === lead.severity ? operation : `${operation}: ${gravest?.severity}`,
    );
    return {
      at: paths.slice(0, MOST_PATHS).join(", ") + more,
      text: `${subject} [${operations.join(", ")}]`,
    };
  });
  return [...groupBy(subjects, ({ at }) => at)].map(
    ([at, group]) => `${at === "" ? "In" : `At ${at} in`} ${group.map(({ text }) => text).join(", ")}`,
  );
}
