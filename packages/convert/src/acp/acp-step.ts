import { getMember, isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import * as mapping from "../mapping/step.js";

export const DISCOUNT = "dev.ucp.shopping.discount";
export const FULFILLMENT = "dev.ucp.shopping.fulfillment";

/** Forward takes an ACP request to UCP 2026-08-25. Backward takes a UCP `checkout` or `order` to ACP. */
export interface AcpContext extends mapping.Subject {
  /** In UCP: the response that is being mapped, or the checkout that a request changes. */
  readonly source: JsonObject | undefined;
  /** For an update, the UCP request that would change nothing. */
  readonly unchanged?: JsonObject | undefined;
  /** The UCP extensions that the business has. */
  readonly extensions?: ReadonlySet<string>;
  /** The business's payment handlers, in ACP's form. */
  readonly paymentHandlers?: readonly JsonObject[];
}

export type Step = mapping.Step<AcpContext>;
export type Place = mapping.Place<AcpContext>;
export const onObject: (change: mapping.Change<AcpContext, JsonObject>) => mapping.Change<AcpContext> =
  mapping.onObject;

/** A step's row in the docs. It is a separate export, so bundles leave it out. */
export interface Note {
  readonly maps: string;
  readonly lossy?: string;
  readonly cannot?: string;
}

const NOT_IN_ACP = "ACP has no place for this.";
export const NOT_IN_UCP = "UCP has no place for this.";

export const objectsIn = (value: Json | undefined): JsonObject[] =>
  Array.isArray(value) ? value.filter(isObject) : [];
export const listIn = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const objectIn = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

/** The object without its undefined members. */
export function defined(members: Record<string, Json | undefined>): JsonObject {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as JsonObject;
}

/** Reports each member that is not one of `carried` as lost. */
export function loseOthers(
  object: JsonObject,
  carried: readonly string[],
  place: Place,
  ...below: (string | number)[]
): void {
  const reason = place.context.direction === "request" ? NOT_IN_UCP : NOT_IN_ACP;
  for (const [name, value] of Object.entries(object)) {
    if (value !== undefined && !carried.includes(name)) place.lose(reason, ...below, name);
  }
}

/** Only the members that are named. The others are lost. */
export function only(object: JsonObject, names: readonly string[], place: Place): JsonObject {
  loseOthers(object, names, place);
  return defined(Object.fromEntries(names.map((name) => [name, object[name]])));
}

export function lookUp(table: Readonly<Record<string, string>>, key: Json | undefined): string | undefined {
  return typeof key === "string" ? getMember(table, key) : undefined;
}

/** A table in which each of these words stands for itself. */
export function same(words: string): Record<string, string> {
  return Object.fromEntries(words.split(/\s+/).map((word) => [word, word]));
}
