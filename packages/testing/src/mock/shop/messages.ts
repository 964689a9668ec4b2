import { quote } from "@ucp/protocol/json/issue";
import { businessError } from "@ucp/server";
import type { MessageError } from "@ucp/types/2026-08-25";
import { type Message, type Refusal, STOREFRONT } from "./types.js";

export function error(
  code: string,
  content: string,
  path?: string,
  severity: MessageError["severity"] = "recoverable",
): MessageError {
  return { type: "error", code, content, severity, ...(path && { path }) };
}

export function warning(code: string, content: string, path?: string): Message {
  return { type: "warning", code, content, ...(path && { path }) };
}

export function refusal(code: string, content: string): Refusal {
  return businessError({ code, content, severity: "unrecoverable" }, { continueUrl: STOREFRONT });
}

export const notFound = (kind: string, id: string): Refusal =>
  refusal("not_found", `There is no ${kind} ${quote(id)}.`);
