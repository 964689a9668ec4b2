import { isRecord } from "@ucp/protocol/json/value";
import { TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import type { RpcError } from "@ucp/standalone/services/api";

/** The first revision with no handshake. */
export const STATELESS = "2026-07-28";
/** The first that reports a tool's bad arguments as its result, and the last with `initialize`. */
export const LAST_WITH_HANDSHAKE = "2025-11-25";
const UNSTATED = "2025-03-26";

export const REVISIONS = [STATELESS, LAST_WITH_HANDSHAKE, "2025-06-18", UNSTATED];

const HEADER_MISMATCH = -32020;
const UNSUPPORTED_VERSION = -32022;

/** The revision of MCP that a request is in, or the error to send with status 400. */
export function revisionOf(
  headers: Headers,
  method: string,
  params: Record<string, unknown>,
): string | RpcError {
  // It negotiates in its params, and a header beside them may name a revision that we lack.
  if (method === "initialize") return UNSTATED;
  const inHeader = headers.get("mcp-protocol-version");
  const inBody = isRecord(params._meta) ? params._meta["io.modelcontextprotocol/protocolVersion"] : undefined;
  const revision = inHeader ?? UNSTATED;
  const mismatch = (name: string): RpcError => ({
    code: HEADER_MISMATCH,
    message: `The ${name} header is missing, or differs from the body.`,
  });
  if (inBody !== undefined && inBody !== inHeader) return mismatch("MCP-Protocol-Version");
  if (!REVISIONS.includes(revision)) {
    const data = { supported: REVISIONS, requested: revision };
    return { code: UNSUPPORTED_VERSION, message: "Unsupported protocol version", data };
  }
  if (revision < STATELESS) return revision;
  if (inBody === undefined) return mismatch("MCP-Protocol-Version");
  if (headers.get("mcp-method") !== method) return mismatch("Mcp-Method");
  if (method === TOOL_CALL && decoded(headers.get("mcp-name")) !== params.name) return mismatch("Mcp-Name");
  return revision;
}

/** A header may wrap its value as `=?base64?…?=`. */
function decoded(header: string | null): string | null {
  const wrapped = /^=\?base64\?(.*)\?=$/.exec(header ?? "")?.[1];
  if (wrapped === undefined) return header;
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(wrapped), (char) => char.charCodeAt(0)));
  } catch {
    return null;
  }
}
