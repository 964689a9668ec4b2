import type { Direction, Json, Site, View } from "@ucp/core";
import type { ChangeCode } from "./codes.js";

export type ChangeSeverity = "breaking" | "risky" | "safe";
export type Party = "platform" | "business" | "extension";
export type Bump = "major" | "minor" | "patch" | "none";

/** A complete payload that one of the two schema sets accepts and the other refuses. */
export interface Witness {
  payload: Json;
  validBefore: boolean;
  validAfter: boolean;
}

/** One difference, as one operation sees it. */
export interface Change {
  code: ChangeCode;
  severity: ChangeSeverity;
  breaks: Party[];
  /** The entry point, with `#/$defs/x` where it has one. It is named as in the new set, if that has it. */
  schema: string;
  /** A change that is not about one payload has no direction and no operation. */
  direction?: Direction;
  op?: string;
  /** Where in the payload: a JSON Pointer in which `*` stands for any item or member. */
  path: string;
  message: string;
  witness?: Witness;
  /** The start of `message`, which is the same for every operation that one edit reaches. */
  cause: string;
  /** The capability, extension, method or schema that it belongs to. */
  subject: string;
  /** The name of the service method, if it belongs to one. */
  method?: string | undefined;
  /** The capability that is extended, if it belongs to an extension. */
  parent?: string | undefined;
  /** Where it is written: in the old set if it was removed, and otherwise in the new. */
  site: Site;
  /** For what was removed, the same place in the new set, if the file is still there. */
  siteAfter?: Site;
  /** Where the whole file is gone, a file of the new set on which a code host can show the change. */
  standIn?: Site;
  /** The two schemas that were compared, if the change is within a payload. */
  entry?: { before: Site; after: Site; viewBefore: View };
}

export interface Diff {
  bump: Bump;
  /** The gravest first. */
  changes: Change[];
}

export const SEVERITIES: readonly ChangeSeverity[] = ["breaking", "risky", "safe"];

/** From the least to the greatest. */
export const BUMPS: readonly Bump[] = ["none", "patch", "minor", "major"];

export function bySeverity(left: { severity: ChangeSeverity }, right: { severity: ChangeSeverity }): number {
  return SEVERITIES.indexOf(left.severity) - SEVERITIES.indexOf(right.severity);
}
