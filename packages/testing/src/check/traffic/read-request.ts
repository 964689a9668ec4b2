import type { Issue, Path } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import { readMetaAgent, readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { Checked } from "@ucp/standalone/services/api";
import { matchPath, segmentsOf } from "@ucp/standalone/services/routes";
import type { Services } from "./bindings.js";
import type { Call } from "./call.js";
import { parseText, type SentRequest } from "./exchange.js";

export interface Route {
  readonly transport: Call["transport"];
  readonly operation: string;
}

type RequestReading = Pick<Call, "agent" | "id" | "key" | "input" | "inputIssues" | "framingIssues">;

export const issuesOf = (result: Checked<unknown>): Issue[] => (result.ok ? [] : result.issues);

/** The operation that a request names, wherever the service is mounted. */
export function routeOf(request: SentRequest, { rest, mcp }: Services): Route | undefined {
  const message = new Node(parseText(request.body));
  if (message.at("jsonrpc").exists) {
    const method = message.at("method").text;
    const operation = method === TOOL_CALL ? message.at("params", "name").text : method;
    return operation && mcp.methods.includes(operation) ? { transport: "mcp", operation } : undefined;
  }
  const segments = new URL(request.url).pathname.split("/");
  for (let length = 1; length < segments.length; length++) {
    const operation = rest.route(request, segments.slice(0, length).join("/"));
    // The others are links for a browser, and what a payment handler serves.
    if (operation && mcp.methods.includes(operation)) return { transport: "rest", operation };
  }
  return undefined;
}

function argumentsOf(message: Node): Node {
  return message.at("method").value === TOOL_CALL ? message.at("params", "arguments") : message.at("params");
}

export function agentOf(request: SentRequest, { transport }: Route): NonNullable<Call["agent"]> {
  return transport === "rest"
    ? readUcpAgent(request.headers.get("ucp-agent"))
    : readMetaAgent(argumentsOf(new Node(parseText(request.body))).at("meta").value);
}

export function readRequest(request: SentRequest, route: Route, services: Services): RequestReading {
  const { issues, at, ...parts } = (route.transport === "rest" ? readRest : readMcp)(
    request,
    route,
    services,
  );
  const isInInput = ({ path }: Issue): boolean => !!at && at.every((step, index) => step === path[index]);
  // The first release's agent is optional, which shows in its service document finding no fault.
  const agent = agentOf(request, route);
  const isAboutAgent = ({ code }: Issue): boolean => code === "invalid_profile_url";
  return {
    ...parts,
    agent: agent.ok || issues.some(isAboutAgent) ? agent : undefined,
    inputIssues: issues.filter(isInInput).map((one) => ({ ...one, path: one.path.slice(at?.length) })),
    framingIssues: issues.filter((one) => !isInInput(one) && !isAboutAgent(one)),
  };
}

type Parts = Pick<Call, "id" | "key" | "input"> & { issues: Issue[]; at: Path | undefined };

function readRest(request: SentRequest, { operation }: Route, { rest }: Services): Parts {
  const { pathname, searchParams: query } = new URL(request.url);
  const path = matchPath(rest.describe(operation).route ?? "", segmentsOf(pathname)) ?? [];
  const body = parseText(request.body);
  const { headers } = request;
  return {
    id: path[0]?.[1],
    key: headers.get("idempotency-key") ?? undefined,
    input: new Node(body),
    issues: issuesOf(rest.validateRequest(operation, { path, query, headers, body })),
    at: ["body"],
  };
}

function readMcp(request: SentRequest, { operation }: Route, { mcp }: Services): Parts {
  const message = new Node(parseText(request.body));
  const values = argumentsOf(message);
  const bodyName = mcp.describe(operation).params.find(({ role }) => role === "body")?.name;
  const input = bodyName === undefined ? undefined : values.at(bodyName);
  const id = values.at("id").text;
  // The pages forbid an id in the payload of a call that has one beside it, though one release's schema demands it.
  const isOwnId = ({ code, path }: Issue): boolean =>
    id !== undefined && code === "required" && path.join() === input?.at("id").path.join();
  return {
    id,
    key: values.at("meta", "idempotency-key").text,
    input: new Node(input?.value),
    issues: issuesOf(mcp.validateRequest(message.value)).filter((issue) => !isOwnId(issue)),
    at: input?.path,
  };
}
