import { isObject, type Json } from "@ucp/protocol/json/value";

/** Whether a member that one release leaves open is plainly in the form that the next one gives it. */
export type Fits = (value: Json) => boolean;

export const text: Fits = (value) => typeof value === "string";

export const matching =
  (pattern: RegExp): Fits =>
  (value) =>
    typeof value === "string" && pattern.test(value);

export const webAddress: Fits = matching(/^https?:\/\/[\w.-]+(:\d+)?(\/[\w.~/-]*)?(\?[\w=&.-]*)?(#[\w-]*)?$/);

export const integer =
  (least: number, most = Number.MAX_SAFE_INTEGER): Fits =>
  (value) =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;

export const listOf =
  (item: Fits, least = 0): Fits =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.every(item);

export const mapOf =
  (name: Fits, entry: Fits): Fits =>
  (value) =>
    isObject(value) && Object.entries(value).every(([key, member]) => name(key) && entry(member));

export function objectOf(required: Record<string, Fits>, optional: Record<string, Fits> = {}): Fits {
  const members = Object.entries({ ...required, ...optional });
  return (value) =>
    isObject(value) &&
    members.every(([name, fits]) => (value[name] === undefined ? !(name in required) : fits(value[name])));
}

/** The loss to report where the way back will not be able to tell such a member from a converted one. */
export const alreadyNewer =
  "This has the newer form already. It is kept, and converting back will change it.";
