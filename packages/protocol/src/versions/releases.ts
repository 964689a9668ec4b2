import { quote } from "../json/issue.js";

/** The UCP releases that are known, oldest first. */
export const RELEASES = ["2026-01-11", "2026-01-23", "2026-04-08", "2026-08-25"] as const;

export type Release = (typeof RELEASES)[number];

export const NEWEST_RELEASE: Release = "2026-08-25";

/** Versions are dates, so comparing them as text orders them. */
export function isVersion(value: unknown): value is string {
  return typeof value === "string" && /^\d{4}-\d{2}-\d{2}$/.test(value);
}

/** A sentence on why a value is not a version, or nothing if it is one. */
export function whyNotADate(value: unknown): string | undefined {
  if (!isVersion(value)) return `${quote(value ?? null)} is not a date in the form YYYY-MM-DD.`;
  // `Date` rolls 30 February over into March.
  return new Date(value).toJSON()?.startsWith(value) ? undefined : `${value} is not a day in the calendar.`;
}
