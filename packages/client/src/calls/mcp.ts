import { isRecord } from "@ucp/protocol/json/value";
import { eventsIn } from "@ucp/protocol/messages/event-stream";
import { isToolResult, RPC_ERRORS, TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import { isNode } from "@ucp/wire/fetch/node-transport";
import { unlessAborted } from "../abort.js";
import { type Answer, type Call, type Connection, exchange, faultIn, HARMLESS } from "./exchange.js";
import { layoutOf } from "./operations.js";

// The first revision with structured content.
const REVISION = "2025-06-18";
const MAX_SESSIONS = 1000;

export function argumentsOf(
  { operation, ids, body, query, idempotencyKey }: Call,
  profile: string,
): Record<string, unknown> {
  const { idNames, bodyName } = layoutOf(operation);
  const meta = { "ucp-agent": { profile }, ...(idempotencyKey && { "idempotency-key": idempotencyKey }) };
  const metaName = operation.mcp?.params.find(({ role }) => role === "meta")?.name;
  return {
    ...query,
    ...(bodyName === undefined ? (body as object) : { [bodyName]: body }),
    ...Object.fromEntries(idNames.map((name, index) => [name, ids[index]])),
    ...(metaName && { [metaName]: meta }),
  };
}

/** Most businesses keep no session, so the handshake is made only for one that turns the first call away. */
export async function callMcp(connection: Connection, call: Call): Promise<Answer> {
  const { sessions, platformUrl } = connection;
  const { endpoint, operation, idempotencyKey } = call;
  // A business may tie a session to a buyer, so calls with other credentials of their own get another.
  const key = JSON.stringify([
    endpoint,
    ...[...new Headers(call.headers)].filter(([name]) => !HARMLESS.includes(name)),
  ]);
  const params = { name: operation.name, arguments: argumentsOf(call, platformUrl) };
  // The business compares the bytes of a repeated call, so the id must not change.
  const message = { id: idempotencyKey ?? "1", method: TOOL_CALL, params };
  const send = (session: Record<string, string> | undefined): Promise<Answer> =>
    post(
      connection,
      call,
      session?.["mcp-session-id"] && !idempotencyKey ? { ...message, id: crypto.randomUUID() } : message,
      {
        ...session,
        ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
      },
    );

  // After an abort this gives nothing, and `send` then reports the abort.
  const current = (): Promise<Record<string, string> | undefined> =>
    unlessAborted(Promise.resolve(sessions.get(key)), call.signal).catch(() => undefined);

  const known = sessions.get(key);
  const session = await current();
  const answer = await send(session);
  const { reply, fault } = answer;
  const wantsSession = session?.["mcp-protocol-version"]
    ? reply.status === 404 && "mcp-session-id" in session
    : reply.status === 400 && !fault?.code && fault?.rpcCode !== RPC_ERRORS.params.code;
  if (!wantsSession) return answer;
  if (sessions.get(key) === known) {
    const opening = initialize(connection, { ...call, signal: undefined }).catch(() => ({}));
    const share = (): void => {
      sessions.set(key, opening);
      for (const oldest of sessions.keys()) if (sessions.size > MAX_SESSIONS) sessions.delete(oldest);
    };
    // A Worker drops the work of a cancelled request, so there only a finished handshake is shared.
    if (isNode()) share();
    else await unlessAborted(opening.then(share), call.signal).catch(() => {});
  }
  const opened = await current();
  return opened?.["mcp-protocol-version"] || call.signal?.aborted ? send(opened) : answer;
}

async function initialize(connection: Connection, call: Call): Promise<Record<string, string>> {
  const params = {
    protocolVersion: REVISION,
    capabilities: {},
    clientInfo: { name: "@ucp/client", version: "1" },
  };
  const { reply, payload } = await post(connection, call, { id: "0", method: "initialize", params }, {});
  if (!isRecord(payload) || typeof payload.protocolVersion !== "string") return {};
  const id = reply.headers.get("mcp-session-id");
  const session = { "mcp-protocol-version": payload.protocolVersion, ...(id && { "mcp-session-id": id }) };
  await post(connection, call, { method: "notifications/initialized" }, session);
  return session;
}

async function post(
  connection: Connection,
  call: Call,
  message: { id?: string; method: string; params?: object },
  headers: Record<string, string>,
): Promise<Answer> {
  const answer = await exchange(connection, call, {
    method: "POST",
    url: call.endpoint,
    headers: { accept: "application/json, text/event-stream", ...headers },
    body: JSON.stringify({ jsonrpc: "2.0", ...message }),
  });
  const { reply } = answer;
  const isStream = reply.headers.get("content-type")?.startsWith("text/event-stream");
  const response = (isStream ? eventsIn(reply.body) : [answer.payload])
    .filter(isRecord)
    .find(({ id, result, error }) => isRecord(error) || (result !== undefined && id === message.id));
  if (!response) return answer.fault ? answer : { ...answer, payload: undefined };
  const { error, result } = response;
  if (isRecord(error)) {
    const fault = {
      content: String(error.message),
      ...faultIn(reply, error.data),
      rpcCode: Number(error.code),
    };
    return { ...answer, payload: error.data, fault };
  }
  if (!isToolResult(result)) return { ...answer, payload: result };
  const parts = [result.content].flat().filter(isRecord);
  const text = parts.flatMap((part) => (typeof part.text === "string" ? part.text : [])).join("\n");
  // A server for older MCP clients may send the payload only as text.
  const payload = result.structuredContent ?? parsed(text);
  if (result.isError !== true || (isRecord(payload) && isRecord(payload.ucp))) return { ...answer, payload };
  return { ...answer, payload, fault: { code: "tool_failed", content: text, ...faultIn(reply, payload) } };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
