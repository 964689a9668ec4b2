export type Path = readonly (string | number)[];

/** The shape of a generated validator's issues. */
export interface Issue {
  readonly path: Path;
  readonly code: string;
  readonly message: string;
}

/** An issue with a rule that UCP states in prose. */
export interface Finding extends Issue {
  readonly severity: "error" | "warning";
  readonly remedy: string;
}

export interface Failure {
  readonly ok: false;
  readonly issues: Issue[];
}

export const MAX_ISSUES = 100;
const MAX_QUOTED = 80;

export function failure(path: Path, code: string, message: string): Failure {
  return { ok: false, issues: [{ path, code, message }] };
}

/** Stops the search once enough is found. */
export function firstIssues(issues: Iterable<Issue>): Issue[] {
  const first: Issue[] = [];
  for (const issue of issues) if (first.push(issue) === MAX_ISSUES) break;
  return first;
}

/** A value from a payload, made short and safe for a message. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value);
}
