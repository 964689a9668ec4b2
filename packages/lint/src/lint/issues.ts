import { appendPointer, type Json, type Lookup, type Schema } from "@ucp/core";
import type { Issue } from "@ucp/core/validate";

/** Loads Ajv, so call it only for a value that is already known to be wrong. */
export async function issuesOf(
  schema: Schema,
  lookup: Lookup,
  value: Json,
  formats = true,
): Promise<Issue[]> {
  const { compileValidator } = await import("@ucp/core/validate");
  const result = compileValidator(schema, lookup, { formats }).validate(value);
  return result.ok ? [] : result.issues;
}

/** The first issue in a sentence or two, or nothing if the value is valid. */
export async function describeIssues(
  schema: Schema,
  lookup: Lookup,
  value: Json,
  formats: boolean,
): Promise<string | undefined> {
  const [first, ...others] = await issuesOf(schema, lookup, value, formats);
  if (!first) return undefined;
  const where = first.path.length > 0 ? `At ${appendPointer("", ...first.path)}: ` : "";
  return `${where}${first.message}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}
