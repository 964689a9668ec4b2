import type { Lookup, Schema, Site } from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import type { ChangeCode } from "../codes.js";
import type { Delta, Pair } from "./delta.js";

/** A difference whose effect is to be shown by a value before it is claimed. */
export interface Claim {
  readonly message: string;
  readonly site: Site | undefined;
  /** Where to look for values that are lost. Absent if the difference cannot lose any. */
  readonly lost?: Schema | undefined;
  readonly gained?: Schema | undefined;
  readonly codes?: readonly [tighter: ChangeCode, looser: ChangeCode];
}

const UNDECIDED = "The checker cannot decide whether";
export const UNPROVEN = `${UNDECIDED} any verdict changes.`;

/** Adds a delta for each effect that a value shows, and an undecided one for what no value shows. */
export function claim(pair: Pair, { message, site, lost, gained, codes }: Claim, lookup: Lookup): void {
  const [tighter, looser] = codes ?? ["constraint-tightened", "constraint-loosened"];
  const loses = lost !== undefined && tellsApart(pair.before.schema, pair.after.schema, lost, lookup);
  const gains = gained !== undefined && tellsApart(pair.after.schema, pair.before.schema, gained, lookup);
  const shown: Delta[] = [
    ...(loses ? [{ code: tighter, message, site, lost }] : []),
    ...(gains ? [{ code: looser, message, site, gained }] : []),
  ];
  if (loses === (lost !== undefined) && gains === (gained !== undefined)) pair.deltas.push(...shown);
  else if (shown[0] === undefined) {
    pair.deltas.push({ code: "undecided", site, message: `${message} ${UNPROVEN}` });
  } else {
    const doubt = loses ? "It refuses values that were valid." : "It allows values that were invalid.";
    const rest = `${UNDECIDED} it also ${loses ? "allows new" : "refuses old"} ones.`;
    pair.deltas.push({ ...shown[0], message: `${message} ${doubt}`, doubt: rest });
  }
}

export function tellsApart(accepting: Schema, refusing: Schema, hint: Schema, lookup: Lookup): boolean {
  return sampleOf({ allOf: [accepting, hint, { not: refusing }] }, lookup) !== undefined;
}
