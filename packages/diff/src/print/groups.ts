import { keyOf } from "@ucp/core";
import { PARTIES } from "@ucp/protocol/messages/operations";
import { bySeverity, type Change, type Party } from "../change.js";
import { groupBy } from "../match/entry.js";

/** One edit to the source, with every operation that it reaches. */
export interface Edit {
  /** The gravest of its changes, with a witness if any of that severity has one that shows the harm. */
  readonly lead: Change;
  readonly breaks: readonly Party[];
  readonly changes: readonly Change[];
}

export function editsOf(changes: readonly Change[]): Edit[] {
  const groups = groupBy(changes, ({ site, cause }) => `${keyOf(site)}\n${cause}`);
  const edits = [...groups.values()].flatMap((group): Edit[] => {
    const [lead] = group
      .map(withTellingWitness)
      .sort((left, right) => bySeverity(left, right) || Number(!left.witness) - Number(!right.witness));
    return lead
      ? [{ lead, breaks: [...new Set(group.flatMap(({ breaks }) => breaks))].sort(), changes: group }]
      : [];
  });
  return edits.sort((left, right) => bySeverity(left.lead, right.lead));
}

/** A sender is harmed by a payload that is no longer valid, and a receiver by one that now is. */
function withTellingWitness(change: Change): Change {
  const { witness, ...unproven } = change;
  if (!witness || !change.direction) return change;
  const { sender, receiver } = PARTIES[change.direction];
  // That an open object now takes any value under the old name is not what its reader misses.
  if (change.code === "field-removed" && witness.validAfter) return unproven;
  return change.breaks.includes(witness.validBefore ? sender : receiver) ? change : unproven;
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
  const groups = [...alike];
  const rest = groups.slice(MOST_LISTED).flat();
  return [
    ...groups
      .slice(0, MOST_LISTED)
      .map(
        (group) => `${group[0]?.at} ${listed(group.map(({ subject }) => subject))}: ${group[0]?.operations}`,
      ),
    ...(rest.length > 0 ? [`Also in ${listed(rest.map(({ subject }) => subject))}`] : []),
    ...[...indirect].map(
      ([kind, group]) => `Also in the ${kind} ${listed(group.flatMap((change) => passedOnAs(change) ?? []))}`,
    ),
  ];
}

/** Whether the message is about a whole capability, method or schema, and so says which. */
export function namesItsSubject({ code, entry, method }: Change): boolean {
  if (code === "deprecated") return entry === undefined && method === undefined;
  return /^(capability|operation|schema)-|^method-(added|removed)$/.test(code);
}

/** The first few distinct names, and how many more there are. */
export function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length > MOST_LISTED ? ` and ${distinct.length - MOST_LISTED} more` : "";
  return distinct.slice(0, MOST_LISTED).join(", ") + more;
}
