import type { Issue } from "../json/issue.js";
import { toJsonPath } from "../json-path/format.js";
import { isVersion, NEWEST_RELEASE } from "../versions/releases.js";

export type Severity = "recoverable" | "requires_buyer_input" | "requires_buyer_review" | "unrecoverable";

export interface ErrorMessage<Level extends Severity = Severity> {
  type: "error";
  code: string;
  path: string;
  content: string;
  severity: Level;
}

export interface ErrorResponseOptions {
  /** The negotiated protocol version. Without a valid one the newest release is stated. */
  version?: string | undefined;
  /** `unrecoverable` by default, as an error response leaves no resource to act on. */
  severity?: Severity | undefined;
  /** An absolute URL at which the buyer can carry on. */
  continueUrl?: string | undefined;
}

export interface ErrorResponseBody {
  ucp: { version: string; status: "error" };
  messages: [ErrorMessage, ...ErrorMessage[]];
  continue_url?: string;
}

const UNEXPLAINED: Issue = { path: [], code: "invalid", message: "The request is not valid." };

/** `NoInfer`, which TypeScript 5.0 lacks. */
type NotInferred<T> = [T][T extends unknown ? 0 : never];

/** One error for each issue, for the `messages` of a checkout or cart. They are `recoverable` by default. */
export function toErrorMessages<Level extends Severity = "recoverable">(
  issues: readonly Issue[],
  severity?: Level,
): ErrorMessage<NotInferred<Level>>[] {
  return issues.map((issue) => toMessage(issue, severity ?? ("recoverable" as Level)));
}

/** The body that answers a request from which no resource came. */
export function toErrorResponse(
  issues: readonly Issue[],
  options: ErrorResponseOptions = {},
): ErrorResponseBody {
  const version = isVersion(options.version) ? options.version : NEWEST_RELEASE;
  const severity = options.severity ?? (version < "2026-04-08" ? "recoverable" : "unrecoverable");
  const [first = UNEXPLAINED, ...rest] = issues;
  return {
    ucp: { version, status: "error" },
    messages: [toMessage(first, severity), ...toErrorMessages(rest, severity)],
    ...(options.continueUrl !== undefined && { continue_url: options.continueUrl }),
  };
}

function toMessage<Level extends Severity>(
  { path, code, message }: Issue,
  severity: Level,
): ErrorMessage<Level> {
  return { type: "error", code: errorCode(code), path: toJsonPath(path), content: message, severity };
}

/** A schema keyword means nothing to a platform. Codes in snake case are UCP's or a rule's, and stay. */
function errorCode(code: string): string {
  if (code === "required" || code === "dependentRequired") return "missing";
  return code.includes("_") ? code : "invalid";
}
