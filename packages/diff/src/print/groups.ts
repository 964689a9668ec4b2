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
  const groups = groupBy(changes, ({ site, cause }) => `${keyOf(site)}\n${cause}`);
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

const MOST_LISTED = 3;

/** Where an edit shows. Extensions and methods that only pass it on from a capability are just named. */
export function reachOf({ lead, changes }: Edit): string[] {
  const reaching = changes.filter((change) => change.direction !== undefined && !namesItsSubject(change));
  const subjects = new Set(reaching.map(({ subject }) => subject));
  const hasSchema = reaching.some(({ method }) => method === undefined);
  const passedOnAs = ({ method, parent, subject }: Change): string | undefined =>
    hasSchema && method !== undefined
      ? method
      : parent && subjects.has(parent)
        ? subject.split(" ")[0]
        : undefined;
  const direct = reaching.filter((change) => passedOnAs(change) === undefined);
  const rows = [...groupBy(direct, ({ subject }) => subject)].map(([subject, own]) => {
    const paths = listed(own.map(({ path }) => path).filter(Boolean));
    const operations = [...groupBy(own, operationOf)].map(([operation, [gravest]]) =>
      gravest?.severity === lead.severity ? operation : `${operation} (${gravest?.severity})`,
    );
    return { subject, at: paths === "" ? "In" : `At ${paths} in`, operations: operations.join(", ") };
  });
  const alike = groupBy(rows, ({ at, operations }) => `${at}\n${operations}`).values();
  const indirect = groupBy(
    reaching,
    (change) => passedOnAs(change) && (change.method ? "methods" : "extensions"),
  );
  return [
    ...[...alike].map(
      (group) => `${group[0]?.at} ${group.map(({ subject }) => subject).join(", ")}: ${group[0]?.operations}`,
    ),
    ...[...indirect].map(
      ([kind, group]) => `Also in the ${kind} ${[...new Set(group.map(passedOnAs))].join(", ")}`,
    ),
  ];
}

/** Whether the message is about a whole capability, method or schema, and so says which. */
export function namesItsSubject({ code }: Change): boolean {
  return /^(capability|operation|schema)-|^method-(added|removed)$/.test(code);
}

/** The first few distinct names, and how many more there are. */
export function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length > MOST_LISTED ? ` and ${distinct.length - MOST_LISTED} more` : "";
  return distinct.slice(0, MOST_LISTED).join(", ") + more;
}
