/** The UCP releases that this package has validators for, oldest first. */
export const RELEASES = ["2026-01-11", "2026-01-23", "2026-04-08", "2026-08-25"] as const;

export type Release = (typeof RELEASES)[number];

export const NEWEST_RELEASE: Release = "2026-08-25";

/** Versions are dates, so comparing them as text orders them. */
export function isVersion(value: unknown): value is string {
  return typeof value === "string" && /^\d{4}-\d{2}-\d{2}$/.test(value);
}
