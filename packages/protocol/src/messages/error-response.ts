import type { Issue } from "../json/issue.js";
import type { NotInferred } from "../json/not-inferred.js";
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
  /** `unrecoverable` by default, as no resource is left to act on; `recoverable` for an HTTP request's issues. */
  severity?: Severity | undefined;
  /** An absolute URL at which the buyer can carry on. */
  continueUrl?: string | undefined;
}

export interface ErrorResponseBody {
  ucp: { version: string; status: "error" };
  messages: [ErrorMessage, ...ErrorMessage[]];
  continue_url?: string;
}

/** An issue with an HTTP request. Its path starts with the name of the part that it is in. */
export interface RequestIssue extends Issue {
  readonly part: "path" | "query" | "headers" | "cookies" | "body";
}

/** Only what is wrong in the body has a `path`. */
export type RequestErrorMessage<Level extends Severity = Severity> = Omit<ErrorMessage<Level>, "path"> & {
  path?: string;
};

type Envelope<Message> = Omit<ErrorResponseBody, "messages"> & { messages: [Message, ...Message[]] };

const UNEXPLAINED: Issue = { path: [], code: "invalid", message: "The request is not valid." };

const PART_NAMES = { path: "Path parameter", query: "Query parameter", headers: "Header", cookies: "Cookie" };

/** One error for each issue, for the `messages` of a checkout or cart. They are `recoverable` by default. */
export function toErrorMessages<Level extends Severity = "recoverable">(
  issues: readonly RequestIssue[],
  severity?: Level,
): RequestErrorMessage<NotInferred<Level>>[];
export function toErrorMessages<Level extends Severity = "recoverable">(
  issues: readonly Issue[],
  severity?: Level,
): ErrorMessage<NotInferred<Level>>[];
export function toErrorMessages(
  issues: readonly Issue[],
  severity: Severity = "recoverable",
): RequestErrorMessage[] {
  return issues.map((issue) => toMessage(issue, severity));
}

/** The body that answers a request from which no resource came. */
export function toErrorResponse(
  issues: readonly RequestIssue[],
  options?: ErrorResponseOptions,
): Envelope<RequestErrorMessage>;
export function toErrorResponse(issues: readonly Issue[], options?: ErrorResponseOptions): ErrorResponseBody;
export function toErrorResponse(
  issues: readonly Issue[],
  options: ErrorResponseOptions = {},
): Envelope<RequestErrorMessage> {
  const version = isVersion(options.version) ? options.version : NEWEST_RELEASE;
  const [first = UNEXPLAINED, ...rest] = issues;
  // The sender of a malformed HTTP request can correct it and try again.
  const mayRetry = "part" in first || version < "2026-04-08";
  const severity = options.severity ?? (mayRetry ? "recoverable" : "unrecoverable");
  return errorResponseOf(
    [toMessage(first, severity), ...toErrorMessages(rest, severity)],
    version,
    options.continueUrl,
  );
}

export function errorResponseOf<Message>(
  messages: [Message, ...Message[]],
  version: string,
  continueUrl?: string,
): Envelope<Message> {
  return {
    ucp: { version, status: "error" },
    messages,
    ...(continueUrl !== undefined && { continue_url: continueUrl }),
  };
}

function toMessage(issue: Issue & Partial<RequestIssue>, severity: Severity): RequestErrorMessage {
  const { part, path, message } = issue;
  const code = errorCode(issue.code);
  if (part !== undefined && part !== "body") {
    return { type: "error", code, content: `${PART_NAMES[part]} "${path[1]}": ${message}`, severity };
  }
  return { type: "error", code, path: toJsonPath(part ? path.slice(1) : path), content: message, severity };
}

/** A schema keyword means nothing to a platform. Codes in snake case are UCP's or a rule's, and stay. */
function errorCode(code: string): string {
  if (code === "required" || code === "dependentRequired") return "missing";
  return code.includes("_") ? code : "invalid";
}
