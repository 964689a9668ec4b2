import { isRecord } from "@ucp/protocol/json/value";
import { readMetaAgent, readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { Call } from "../calls/call.js";
import { type Operation, paramsOf } from "../offer/operations.js";
import { ProtocolError } from "../protocol-error.js";

type Fields = Record<string, unknown>;

const pick = (values: Fields, names: readonly string[]): Fields =>
  Object.fromEntries(names.flatMap((name) => (values[name] === undefined ? [] : [[name, values[name]]])));

/** The specification's signed calls have the profile and the key in headers, and its other calls in `meta`. */
export function metaOf(given: unknown, headers: Headers): { profileUrl: string; meta: Fields } {
  const meta: Fields = isRecord(given) ? { ...given } : {};
  const header = headers.get("ucp-agent");
  const inHeader = header === null ? undefined : readUcpAgent(header);
  if (inHeader?.ok === false) throw new ProtocolError("invalid_profile_url", inHeader.message);
  if (inHeader) meta["ucp-agent"] ??= { profile: inHeader.profile };
  const agent = readMetaAgent(meta);
  if (!agent.ok) throw new ProtocolError("invalid_profile_url", agent.message);
  if (inHeader && inHeader.profile !== agent.profile) {
    throw new ProtocolError("invalid_profile_url", "UCP-Agent and meta name different profiles.");
  }
  const key = headers.get("idempotency-key");
  if (key !== null) meta["idempotency-key"] ??= key;
  return { profileUrl: agent.profile, meta };
}

/** Lays a tool's arguments out as REST has them: ids, a query and a body. */
export function toolCall(
  operation: Operation,
  params: Fields,
  base: Pick<Call, "exchange" | "target" | "rawBody">,
): Call {
  const { name, mcp, idNames } = operation;
  const [metaName = "meta"] = paramsOf(mcp, "meta");
  const { profileUrl, meta } = metaOf(params[metaName], base.exchange.request.headers);
  const bodyNames = paramsOf(mcp, "body");
  const only = bodyNames.length === 1 ? bodyNames[0] : undefined;
  const bodyIn = (values: Fields): unknown => {
    if (only !== undefined) return values[only];
    return bodyNames.length > 0 ? pick(values, bodyNames) : undefined;
  };
  const queryNames = paramsOf(mcp, "parameter").filter((one) => !idNames.includes(one));
  const key = meta["idempotency-key"];
  return {
    ...base,
    operation,
    profileUrl,
    body: bodyIn(params),
    bodyPath: only === undefined ? [] : [only],
    read(bindings, body) {
      const replaced = only === undefined ? (body as Fields | undefined) : { [only]: body };
      const result = bindings.mcp.params(name).validate({ ...params, ...replaced, [metaName]: meta });
      if (!result.ok) return result;
      const { value } = result;
      const [ids, query] = [pick(value, idNames), pick(value, queryNames)];
      const idempotencyKey = typeof key === "string" ? key : undefined;
      return { ok: true, value: { ids, query, body: bodyIn(value), idempotencyKey } };
    },
    // Not the whole message, whose JSON-RPC id an MCP client changes on every retry.
    payload: () => printed(bodyIn(params)),
  };
}

function printed(body: unknown): string {
  try {
    return JSON.stringify(body) ?? "";
  } catch {
    throw new ProtocolError("invalid_request", "The arguments are nested too deeply.");
  }
}
