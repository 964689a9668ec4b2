import { isRecord } from "../json/value.js";
import { isToolResult } from "./json-rpc.js";

const REQUESTS = [
  "initialize",
  "ping",
  "server/discover",
  "tools/list",
  "resources/list",
  "resources/templates/list",
  "resources/read",
  "resources/subscribe",
  "resources/unsubscribe",
  "prompts/list",
  "prompts/get",
  "completion/complete",
  "logging/setLevel",
  "roots/list",
  "sampling/createMessage",
  "elicitation/create",
  "subscriptions/listen",
  "tasks/get",
  "tasks/list",
  "tasks/result",
  "tasks/cancel",
];

/** A member that tells which request a result answers. */
const RESULT_MARKS = {
  protocolVersion: "initialize",
  supportedVersions: "server/discover",
  tools: "tools/list",
  resources: "resources/list",
  resourceTemplates: "resources/templates/list",
  contents: "resources/read",
  prompts: "prompts/list",
  roots: "roots/list",
};

/** Whether MCP itself defines the method. `tools/call` is left out, since it carries UCP's operations. */
export function isMcpMethod(name: unknown): name is string {
  return typeof name === "string" && (REQUESTS.includes(name) || name.startsWith("notifications/"));
}

/** The method of MCP's own that a result answers, if its members tell. */
export function mcpMethodAnsweredBy(result: unknown): string | undefined {
  if (!isRecord(result) || result.ucp !== undefined || isToolResult(result as unknown)) return undefined;
  return Object.entries(RESULT_MARKS).find(([member]) => result[member] !== undefined)?.[1];
}
