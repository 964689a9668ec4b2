import type { Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { isRecord } from "@ucp/protocol/json/value";
import { eventsIn } from "@ucp/protocol/messages/event-stream";
import { isToolResult } from "@ucp/protocol/messages/json-rpc";
import { readProtocolError } from "@ucp/protocol/messages/protocol-errors";
import type { Reply } from "@ucp/wire/fetch/guarded-fetch";
import { parseJson } from "@ucp/wire/profiles/profile-cache";
import type { Services } from "./bindings.js";
import type { Call, Outcome } from "./call.js";
import { type Exchange, parseText } from "./exchange.js";
import { issuesOf, type Route } from "./read-request.js";

export type ResponseReading = Pick<
  Call,
  "outcome" | "status" | "body" | "payload" | "code" | "rpcCode" | "root"
>;

export const isStream = ({ headers }: Reply): boolean =>
  /^text\/event-stream/i.test(headers.get("content-type") ?? "");

/** The JSON of a response, or the JSON-RPC response among the events of a stream. */
export function bodyOf(response: Reply | undefined): Node {
  if (!response) return new Node(undefined);
  if (!isStream(response)) return new Node(parseJson(response.body));
  return new Node(
    eventsIn(response.body).find((one) => isRecord(one) && ("result" in one || "error" in one)),
  );
}

export function readResponse({ response, error }: Exchange, { transport }: Route): ResponseReading {
  const body = bodyOf(response);
  const status = response?.status ?? 0;
  const found = transport === "rest" ? body : payloadIn(body);
  const payload = new Node(found.value);
  const rpcCode = transport === "mcp" ? body.at("error", "code").value : undefined;
  const isRefused =
    transport === "mcp" &&
    (body.at("error").exists || (body.at("result", "isError").value === true && !payload.at("ucp").exists));
  const outcome = error || rpcCode === -32603 ? "crash" : outcomeOf(status, isRefused, payload);
  return {
    outcome: status === 503 ? "busy" : outcome,
    status,
    body,
    payload,
    root: found.path,
    code: outcome === "result" ? undefined : readProtocolError(payload.value).code,
    rpcCode: typeof rpcCode === "number" ? rpcCode : undefined,
  };
}

function payloadIn(message: Node): Node {
  if (message.at("error").exists) return message.at("error", "data");
  const result = message.at("result");
  if (!isToolResult(result.value)) return result;
  const structured = result.at("structuredContent");
  // A payload that came only as text is reported once, and then judged like any other.
  return structured.exists ? structured : new Node(parseText(toolTextOf(message)[0]), result, "content");
}

export function toolTextOf(message: Node): string[] {
  const parts = message.at("result", "content").items();
  return parts.flatMap((part) => part.at("text").text ?? []);
}

function outcomeOf(status: number, isRefused: boolean, payload: Node): Outcome {
  if (status === 429) return "busy";
  if (status === 401 || status === 403) return "denied";
  if (status >= 500) return "crash";
  if (status >= 400 || isRefused) return "refusal";
  if (status < 200 || status >= 300 || !isRecord(payload.value)) return "unreadable";
  const isBare = payload
    .members()
    .every(({ key }) => ["ucp", "messages", "continue_url"].includes(String(key)));
  const hasFailed =
    payload.at("ucp", "status").value === "error" || (isBare && payload.at("messages").exists);
  return hasFailed ? "failure" : "result";
}

export function responseIssuesOf(
  { response }: Exchange,
  { transport, operation }: Route,
  { outcome, status, payload }: ResponseReading,
  { rest, mcp }: Services,
): Issue[] {
  if (outcome !== "result" && outcome !== "failure") return [];
  if (transport === "mcp") {
    const issues = issuesOf(mcp.result(operation).validate(payload.value));
    return issues.map((issue) => ({ ...issue, path: ["body", ...issue.path] }));
  }
  const due = outcome === "failure" ? 200 : Number(rest.describe(operation).statuses[0]);
  const under = (one: number): Issue[] =>
    issuesOf(
      rest.validateResponse(operation, { status: one, headers: response?.headers, body: payload.value }),
    );
  if (status === due || under(status).length === 0) return under(status);
  // Judged under the right status, a sound body does not share the blame for a wrong one.
  return [
    { path: ["status"], code: "status", message: `The status is ${status}, not ${due}.` },
    ...under(due),
  ];
}
