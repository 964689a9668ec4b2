import type { Json, JsonObject } from "@ucp/protocol/json/value";
import * as mapping from "../mapping/step.js";

/** What an edit between two neighbouring releases knows. */
export interface ReleaseContext extends mapping.Subject {
  readonly from: string;
  readonly to: string;
  /** Absent if the kind was read from the payload. */
  readonly operation: string | undefined;
  /** The id of the resource, which travels beside the body. */
  readonly id: string | undefined;
}

export type Step = mapping.Step<ReleaseContext>;
export type Place = mapping.Place<ReleaseContext>;
export type Change<Value = Json> = mapping.Change<ReleaseContext, Value>;
export type Outcome = ReturnType<Change>;

export const onObject: (change: Change<JsonObject>) => Change = mapping.onObject;

/** Changes that `diff` reports. */
export interface Claim {
  readonly codes: readonly string[];
  /** Matches the change's path, or its schema if it has no path. */
  readonly at: RegExp;
}

/** A step's entry in the upgrade guide, and its part of the proof. It is a separate export, so bundles leave it out. */
export interface Note {
  readonly title: string;
  readonly change: string;
  /** What converting loses or refuses. */
  readonly limits: string;
  readonly claims: readonly Claim[];
  /** Part of a payload. The guide prints it beside what the step makes of it. */
  readonly example: {
    readonly operation: string;
    readonly direction: mapping.Direction;
    readonly id?: string;
  } & ({ readonly older: JsonObject } | { readonly newer: JsonObject });
}
