import { appendPointer, type Json, type Lookup, type Schema } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";

/** The first issue in a sentence or two, or nothing if the value is valid. */
export function describeIssues(
  schema: Schema,
  lookup: Lookup,
  value: Json,
  formats: boolean,
): string | undefined {
  const result = compileValidator(schema, lookup, { formats, interpret: true }).validate(value);
  const [first, ...others] = result.ok ? [] : result.issues;
  if (!first) return undefined;
  const where = first.path.length > 0 ? `At ${appendPointer("", ...first.path)}: ` : "";
  return `${where}${first.message}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}
