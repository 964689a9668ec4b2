import { isRecord } from "@ucp/protocol/json/value";
import { errorResponseOf } from "@ucp/protocol/messages/error-response";
import type { MakeBusinessError } from "./api.js";

/** A sender can cause any number of issues, so an answer repeats only the first few. */
export const MOST_ISSUES_SENT = 20;

export function businessErrorMaker(version: string): MakeBusinessError {
  return (message, options) =>
    errorResponseOf([{ type: "error", ...message }], options?.version ?? version, options?.continueUrl);
}

export function isBusinessError(result: unknown): boolean {
  return isRecord(result) && isRecord(result.ucp) && result.ucp.status === "error";
}
