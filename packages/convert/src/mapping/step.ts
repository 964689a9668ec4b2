import type { Failure, Issue, Path } from "@ucp/protocol/json/issue";
import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";

export type Direction = "request" | "response";

/** What a mapping is told about a payload. Edits see it as `place.context`. */
export interface Subject {
  /** Selects edits by their `kinds`. */
  readonly kind: string;
  readonly direction: Direction;
}

/** Something that the input said and the output does not. `path` is in the input, and `code` names the step. */
export type Loss = Issue;

export type Converted<Value = Json> =
  { readonly ok: true; readonly value: Value; readonly losses: Loss[] } | Failure;

export const DROPPED: unique symbol = Symbol("dropped");

/** Where a value is, and the ways to report on it. It is good only during the call that receives it. */
export interface Place<Context = Subject> {
  readonly context: Context;
  readonly path: Path;
  /** Reports a loss here, or at a path below. */
  lose(reason: string, ...below: Path): undefined;
  /** Reports a loss here. Returning the result removes the value. */
  drop(reason: string): typeof DROPPED;
  /** Fails the conversion. The other edits still run, so that one result has every reason. */
  refuse(reason: string, ...below: Path): undefined;
}

/** Gives a new value, or nothing to keep this one. It must not change the value that it is given. */
export type Change<Context = Subject, Value = Json> = (
  value: Value,
  place: Place<Context>,
) => Json | typeof DROPPED | undefined;

export interface Edit<Context = Subject> {
  /** JSON Pointers into the input, in which `*` is any item or member. `""` is the whole payload. */
  readonly at: string | readonly string[];
  /** Every kind, if absent. */
  readonly kinds?: readonly string[];
  /** Both, if absent. */
  readonly direction?: Direction;
  readonly forward?: Change<Context>;
  readonly backward?: Change<Context>;
}

/** One difference between two formats. */
export interface Step<Context = Subject> {
  readonly name: string;
  readonly edits: readonly Edit<Context>[];
}

/** A change that passes over anything but an object. */
export function onObject<Context = Subject>(change: Change<Context, JsonObject>): Change<Context> {
  return (value, place) => (isObject(value) ? change(value, place) : undefined);
}
