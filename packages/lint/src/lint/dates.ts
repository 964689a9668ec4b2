import { quote } from "./rule.js";

/** A sentence on why a value is not a version, or nothing if it is one. */
export function whyNotADate(value: unknown): string | undefined {
  if (typeof value !== "string" || !/^\d{4}-\d{2}-\d{2}$/.test(value)) {
    return `${quote(value ?? null)} is not a date in the form YYYY-MM-DD.`;
  }
  // `Date` rolls 30 February over into March.
  return new Date(value).toJSON()?.startsWith(value) ? undefined : `${value} is not a day in the calendar.`;
}
