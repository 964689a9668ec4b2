export type Path = (string | number)[];

export interface Issue {
  /** The member that is wrong, missing or not allowed. */
  path: Path;
  /** The JSON Schema keyword that is broken, or `too_deep`. */
  code: string;
  message: string;
}

export type ValidationResult<T = unknown> = { ok: true; value: T } | { ok: false; issues: Issue[] };

/** What `parse` throws. */
export class ValidationError extends Error {
  override name = "ValidationError";
  readonly issues: Issue[];

  constructor(subject: string, issues: Issue[]) {
    const lines = issues.map(({ path, message }) => `\n  /${path.join("/")}: ${message}`);
    super(`Not a valid ${subject}:${lines.join("")}`);
    this.issues = issues;
  }

  // Each generated folder has its own copy of this class.
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof Error && error.name === "ValidationError" && "issues" in error;
  }
}
