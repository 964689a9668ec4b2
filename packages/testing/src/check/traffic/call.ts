import type { Issue } from "@ucp/protocol/json/issue";
import type { Node } from "@ucp/protocol/json/node";
import type { AgentReading } from "@ucp/protocol/messages/ucp-agent";
import type { Bindings } from "./bindings.js";
import type { Subject } from "./exchange.js";
import type { Profile } from "./profile.js";

export type Outcome =
  /** The resource or the list that was asked for. */
  | "result"
  /** A UCP error response, sent as a success of the transport. */
  | "failure"
  /** A 4xx, a JSON-RPC error or a failed tool. */
  | "refusal"
  /** 401 or 403. */
  | "denied"
  /** 429 or 503. */
  | "busy"
  /** Another 5xx, or no answer. */
  | "crash"
  /** A success with no payload to read, or a response that was not recorded. */
  | "unreadable";

/** One operation, with its transport's wrapping taken off. */
export interface Call extends Subject {
  readonly transport: "rest" | "mcp";
  readonly bindings: Bindings;
  readonly capability: string;
  readonly business: Profile | undefined;
  /** The profile that the request names, if it is known. */
  readonly platform: Node | undefined;
  readonly agent: AgentReading | undefined;
  readonly id: string | undefined;
  readonly key: string | undefined;
  readonly input: Node;
  /** Paths start at the input. */
  readonly inputIssues: readonly Issue[];
  /** What is wrong in the headers or the JSON-RPC frame of the request, besides its agent. */
  readonly framingIssues: readonly Issue[];
  readonly outcome: Outcome;
  /** 0 if there is no response. */
  readonly status: number;
  /** The whole JSON body, or the JSON-RPC response in a stream. */
  readonly body: Node;
  readonly payload: Node;
  /** The error's code, in whichever form it came. */
  readonly code: string | undefined;
  readonly rpcCode: number | undefined;
  /** What the service document says against a success: each path starts with `status`, `headers` or `body`. */
  readonly responseIssues: readonly Issue[];
}

export const isAnswered = ({ outcome }: Call): boolean => ["result", "failure", "refusal"].includes(outcome);

/** Whether the request is one that a business has no ground to turn away. */
export function isProper({ exchange, agent, inputIssues, framingIssues }: Call): boolean {
  return !exchange.probe && agent?.ok !== false && inputIssues.length + framingIssues.length === 0;
}

export function messagesOf({ payload }: Call, ...types: string[]): Node[] {
  return payload
    .at("messages")
    .items()
    .filter((message) => types.includes(message.at("type").text ?? ""));
}

/** The answer in a few words, such as `409 idempotency_conflict`. */
export function answerOf({ outcome, status, code, rpcCode, exchange }: Call): string {
  if (exchange.error) return `nothing (${exchange.error.code})`;
  if (outcome === "result") return "a success";
  const form = rpcCode === undefined ? `${status}` : `JSON-RPC error ${rpcCode}`;
  return code === undefined ? form : `${form} ${code.slice(0, 60)}`;
}
