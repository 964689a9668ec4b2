import { Node } from "@ucp/protocol/json/node";
import { isRecord } from "@ucp/protocol/json/value";
import type { Exchange } from "@ucp/server";
import type { Fetch } from "@ucp/wire/fetch/guarded-fetch";
import type { Jwk } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import type { Fault } from "./faults/fault.js";

const BODILESS = [204, 205, 304];

export async function bendRequest(request: Request, faults: readonly Fault[]): Promise<Request> {
  if (!faults.some((fault) => fault.request)) return request;
  const { method, url } = request;
  const wire = { method, url, headers: new Headers(request.headers), body: await request.text() };
  for (const fault of faults) fault.request?.(wire);
  return new Request(wire.url, { ...wire, body: wire.body || null });
}

/** The HTTP client for the mock's own requests, of which only webhooks have a body. */
export function bendFetch(own: Fetch | undefined, faults: readonly Fault[], key: Jwk): Fetch | undefined {
  if (!faults.some((fault) => fault.webhook)) return own;
  return async (url, init) => {
    if (!init.body) return (own ?? fetch)(url, init);
    const body = await new Response(init.body).text();
    const wire = { method: "POST", url, headers: new Headers(init.headers), body };
    if (faults.some((fault) => fault.webhook?.(wire) === false)) return new Response(null, { status: 204 });
    if (wire.headers.has("signature")) await signMessage(wire, key);
    return (own ?? fetch)(url, { ...init, ...wire });
  };
}

function bendPayload(body: string, faults: readonly Fault[], exchange: Exchange): string {
  const message: unknown = JSON.parse(body);
  const result = new Node(message).at("result");
  const structured = result.at("structuredContent").value;
  const payload = exchange.transport === "mcp" ? (structured ?? result.value) : message;
  if (!isRecord(payload) || !("ucp" in payload)) return body;
  for (const fault of faults) fault.payload?.(payload, exchange);
  const [block] = result.at("content").items();
  if (structured && isRecord(block?.value)) block.value.text = JSON.stringify(payload);
  return JSON.stringify(message);
}

/** Signs again what a fault has changed, so that only one rule is broken. */
export async function bendResponse(
  response: Response,
  faults: readonly Fault[],
  exchange: Exchange,
  key: Jwk,
): Promise<Response> {
  if (!faults.some((fault) => fault.payload ?? fault.response ?? fault.signed)) return response;
  const wire = {
    status: response.status,
    headers: new Headers(response.headers),
    body: await response.text(),
  };
  if (wire.body) wire.body = bendPayload(wire.body, faults, exchange);
  for (const fault of faults) fault.response?.(wire, exchange);
  if (!wire.body) wire.headers.delete("content-digest");
  if (wire.headers.has("signature")) await signMessage(wire, key);
  for (const fault of faults) fault.signed?.(wire, exchange);
  // Bytes, because text would be given a Content-Type that a fault may have removed.
  const body = BODILESS.includes(wire.status) || !wire.body ? null : new TextEncoder().encode(wire.body);
  return new Response(body, wire);
}
