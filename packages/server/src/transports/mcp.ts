import type { Issue } from "@ucp/protocol/json/issue";
import { isRecord } from "@ucp/protocol/json/value";
import { RPC_ERRORS, readCall, TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import type { RpcError } from "@ucp/standalone/services/api";
import { parseJsonBody } from "@ucp/standalone/services/body";
import { MOST_ISSUES_SENT } from "@ucp/standalone/services/messages";
import type { Call } from "../calls/call.js";
import type { Dispatcher } from "../calls/dispatcher.js";
import type { Exchange } from "../context.js";
import type { Operation } from "../offer/operations.js";
import { describeIssues, ProtocolError } from "../protocol-error.js";
import { readBody } from "./body.js";
import { toolCall } from "./mcp-call.js";
import { LAST_WITH_HANDSHAKE, REVISIONS, revisionOf, STATELESS } from "./mcp-revisions.js";
import { toolsFor } from "./mcp-tools.js";
import { failureReply, type Reply, wrongMethod } from "./reply.js";

type Id = string | number | undefined;
type Fields = Record<string, unknown>;

interface Tool {
  readonly operation: Operation;
  readonly positions: readonly string[];
  readonly isNotification: false;
  readonly isTool: true;
}

const CACHING = { ttlMs: 300_000, cacheScope: "private" };
const CAPABILITIES = { tools: {} };

const success = (id: Id, result: string): Reply => ({
  status: 200,
  body: `{"jsonrpc":"2.0","id":${JSON.stringify(id)},"result":${result}}`,
});

function failure(exchange: Exchange, status: number, id: Id, error: RpcError): Reply {
  Object.assign(exchange, { code: `${error.code}`, content: error.message });
  return { status, body: JSON.stringify({ jsonrpc: "2.0", id, error }) };
}

/** MCP's streamable HTTP with no sessions and no streams, so that any request stands alone. */
export class McpTransport {
  readonly #dispatcher: Dispatcher;
  readonly #tools = new Map<string, Tool>();

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
    for (const operation of dispatcher.offer.operations) {
      const positions = operation.mcp?.params.map(({ name }) => name);
      if (positions)
        this.#tools.set(operation.name, { operation, positions, isNotification: false, isTool: true });
    }
  }

  async answer(exchange: Exchange, target: string): Promise<Reply> {
    exchange.transport = "mcp";
    const { request } = exchange;
    const { options, site } = this.#dispatcher.offer;
    let id: Id;
    try {
      const origin = request.headers.get("origin");
      if (origin !== null && origin !== site.origin && !options.allowedOrigins?.includes(origin)) {
        throw new ProtocolError("forbidden", "Pages of this origin may not call this endpoint.");
      }
      if (request.method !== "POST") return wrongMethod(exchange, ["POST"]);
      const rawBody = await readBody(request, options.maxBodyBytes);
      const parsed = "status" in rawBody ? rawBody : parseJsonBody(rawBody, request.headers);
      if ("status" in parsed) {
        const { code } = RPC_ERRORS[parsed.code === "invalid_json" ? "parse" : "request"];
        return failure(exchange, parsed.status, id, { code, message: parsed.message });
      }
      const message = isRecord(parsed.value) ? parsed.value : {};
      if (typeof message.id === "string" || typeof message.id === "number") id = message.id;
      return await this.#answer(message, id, { exchange, target, rawBody: rawBody as Uint8Array });
    } catch (error) {
      return failureReply(this.#dispatcher, exchange, error, ({ rpcError }) => ({
        jsonrpc: "2.0",
        id,
        error: rpcError,
      }));
    }
  }

  async #answer(
    message: Fields,
    id: Id,
    base: Pick<Call, "exchange" | "target" | "rawBody">,
  ): Promise<Reply> {
    const { exchange } = base;
    const { method } = message;
    const call = readCall(message, (name) => this.#tools.get(name));
    if ("fault" in call && call.fault === "request") return failure(exchange, 400, id, errorOf(call));
    if (message.id === undefined) return { status: 202 };
    if (id === undefined || typeof method !== "string") {
      return failure(exchange, 400, id, { ...RPC_ERRORS.request, message: "MCP allows no null id." });
    }
    const params = isRecord(message.params) ? message.params : {};
    const revision = revisionOf(exchange.request.headers, method, params);
    if (typeof revision !== "string") return failure(exchange, 400, id, revision);
    if ("fault" in call) {
      const result = await this.#housekeeping(method, params, exchange);
      if (result)
        return success(
          id,
          JSON.stringify(revision < STATELESS ? result : { resultType: "complete", ...result }),
        );
      const status = call.fault === "method" && revision >= STATELESS ? 404 : 200;
      return failure(exchange, status, id, errorOf(call));
    }

    exchange.operation = call.name;
    const outcome = await this.#dispatcher.dispatch(toolCall(call.signature.operation, call.params, base));
    if (!("issues" in outcome)) {
      const { body } = outcome;
      if (method !== TOOL_CALL) return success(id, body);
      const content = `[{"type":"text","text":${JSON.stringify(body)}}]`;
      return success(id, `{"resultType":"complete","content":${content},"structuredContent":${body}}`);
    }
    exchange.issues = outcome.issues;
    const issues = outcome.issues.map((issue) => ({ ...issue, path: call.locate([...issue.path]) }));
    const error = errorOf({ fault: "params", issues });
    const refusal = failure(exchange, 200, id, error);
    if (method !== TOOL_CALL || revision < LAST_WITH_HANDSHAKE) return refusal;
    const content = [{ type: "text", text: error.message }];
    return success(id, JSON.stringify({ resultType: "complete", isError: true, content }));
  }

  /** MCP's own methods. They tell no more than the profile does, so anyone may call them. */
  async #housekeeping(method: string, params: Fields, exchange: Exchange): Promise<object | undefined> {
    const { offer } = this.#dispatcher;
    const serverInfo = { name: new URL(offer.site.origin).host, version: offer.offered[0].version };
    switch (method) {
      case "initialize": {
        const asked = REVISIONS.find((one) => one === params.protocolVersion && one < STATELESS);
        return { protocolVersion: asked ?? LAST_WITH_HANDSHAKE, capabilities: CAPABILITIES, serverInfo };
      }
      case "server/discover": {
        const _meta = { "io.modelcontextprotocol/serverInfo": serverInfo };
        return { supportedVersions: REVISIONS, capabilities: CAPABILITIES, _meta, ...CACHING };
      }
      case "tools/list":
        return { tools: await toolsFor(this.#dispatcher, params, exchange), ...CACHING };
      case "ping":
        return {};
      default:
        return undefined;
    }
  }
}

function errorOf({ fault, issues }: { fault: keyof typeof RPC_ERRORS; issues: readonly Issue[] }): RpcError {
  const { code, message } = RPC_ERRORS[fault];
  return {
    code,
    message: describeIssues(`${message}.`, issues),
    data: { issues: issues.slice(0, MOST_ISSUES_SENT) },
  };
}
