export type CheckStatus = "pass" | "fail" | "warn" | "skipped";

/** One way in which a rule was broken, with the first exchange that shows it. */
export interface CheckFinding {
  readonly status: "fail" | "warn";
  readonly message: string;
  /** `status`, a header's name, or a JSONPath into the body. */
  readonly place: string;
  readonly operation: string;
  readonly transport?: string;
  readonly release: string;
  /** The request as a curl line, with secrets masked. */
  readonly request: string;
  /** Its place in a HAR file, from 1. */
  readonly entry?: number;
  /** How many exchanges show it. */
  readonly count: number;
}

export interface CheckResult {
  /** The same in every run. */
  readonly id: string;
  readonly status: CheckStatus;
  readonly message: string;
  readonly party: "business" | "platform";
  readonly rule: string;
  /** The specification's page. */
  readonly page: string;
  readonly findings: readonly CheckFinding[];
  /** The reason of the waiver that set findings aside. */
  readonly waived?: string;
}

export interface CheckReport {
  /** The run finished, and no check failed. */
  readonly ok: boolean;
  /** Why the run did not finish, if it did not. */
  readonly unfinished?: string;
  readonly checks: readonly CheckResult[];
  readonly summary: Readonly<Record<CheckStatus, number>>;
  /** What the run left out or left behind. */
  readonly notes: readonly string[];
}

export interface Waiver {
  /** The id of a check. */
  readonly check: string;
  /** Limits the waiver to one operation, such as `get_order`. */
  readonly operation?: string | undefined;
  readonly reason: string;
}
