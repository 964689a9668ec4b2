import { isRecord } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { BusinessError, BusinessErrorOptions, ErrorMessage, Issue, MakeBusinessError } from "./api.js";

/** A sender can cause any number of issues, so an answer repeats only the first few. */
export const MOST_ISSUES_SENT = 20;

export function errorResult(
  messages: BusinessError["messages"],
  { version, continueUrl }: BusinessErrorOptions & { version: string },
): BusinessError {
  return {
    ucp: { version, status: "error" },
    messages,
    ...(continueUrl !== undefined && { continue_url: continueUrl }),
  };
}

export function businessErrorMaker(version: string): MakeBusinessError {
  return (message, options) =>
    errorResult([{ type: "error", ...message }], { ...options, version: options?.version ?? version });
}

export function isBusinessError(result: unknown): boolean {
  return isRecord(result) && isRecord(result.ucp) && result.ucp.status === "error";
}

const PART_NAMES: Record<string, string> = {
  path: "Path parameter",
  query: "Query parameter",
  headers: "Header",
  cookies: "Cookie",
};

/** Words an issue of an HTTP request for its sender, who can recover by correcting the request. */
export function messageOf({ path: [part, ...rest], code, message }: Issue): ErrorMessage {
  const common = {
    type: "error",
    code: code === "required" ? "missing" : "invalid",
    severity: "recoverable",
  } as const;
  return part === "body"
    ? { ...common, path: toJsonPath(rest), content: message }
    : { ...common, content: `${PART_NAMES[`${part}`]} "${rest[0]}": ${message}` };
}
