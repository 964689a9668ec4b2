import type { SchemaSet } from "./schema-set.js";

/** The shipped release that a set has read from, if it has. */
export function releaseInUse({ documents }: SchemaSet): string | undefined {
  return documents.find(({ release }) => release)?.release;
}
