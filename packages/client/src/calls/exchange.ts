import { readProtocolError } from "@ucp/protocol/messages/protocol-errors";
import { retryAfterOf } from "@ucp/protocol/messages/retry-after";
import { formatUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import { guardedFetch, type Reply } from "@ucp/wire/fetch/guarded-fetch";
import { parseJson } from "@ucp/wire/profiles/profile-cache";
import type { Discovery } from "../discovery/discover.js";
import { type CallOptions, type ConnectOptions, DEFAULT_MAX_BYTES } from "../options.js";
import type { Bindings } from "../services.js";
import type { Operation } from "./operations.js";

export interface Connection extends Discovery {
  readonly bindings: Bindings;
  readonly options: ConnectOptions;
  /** What each MCP endpoint that wanted a handshake asked us to send back. */
  readonly sessions: Map<string, Promise<Record<string, string>>>;
}

export interface Call extends CallOptions {
  readonly operation: Operation;
  readonly endpoint: string;
  readonly ids: readonly unknown[];
  readonly body: unknown;
}

export interface Outgoing {
  readonly method: string;
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly body: string | undefined;
}

/** A reply, with the transport's wrapping taken off. */
export interface Answer {
  readonly request: Omit<Outgoing, "headers"> & { readonly headers: Headers };
  readonly reply: Reply;
  readonly payload: unknown;
  /** Set for an error status or a JSON-RPC error. */
  readonly fault?: Fault | undefined;
}

export interface Fault {
  readonly code?: string;
  readonly content?: string;
  readonly continue_url?: string;
  readonly rpcCode?: number | undefined;
  readonly retryAfter?: number | undefined;
}

// Any other header of the user's may be a credential.
export const HARMLESS = ["accept-language", "user-agent", "request-id"];

/** One request, with the protocol's headers and a signature. It throws a `FetchError` if no whole reply comes. */
export async function exchange(connection: Connection, call: Call, outgoing: Outgoing): Promise<Answer> {
  const { options, guard, platformUrl } = connection;
  const url = new URL(outgoing.url);
  const isTrusted = guard.trustedOrigins?.includes(url.origin);
  const given =
    typeof options.headers === "function" ? isTrusted && (await options.headers(url)) : options.headers;
  const headers = new Headers({ "request-id": crypto.randomUUID() });
  for (const list of [given || undefined, call.headers]) {
    for (const [name, value] of new Headers(list))
      if (isTrusted || HARMLESS.includes(name)) headers.set(name, value);
  }
  for (const [name, value] of Object.entries(outgoing.headers)) headers.set(name, value);
  headers.set("ucp-agent", formatUcpAgent(platformUrl));
  if (outgoing.body !== undefined) headers.set("content-type", "application/json");
  const request = { ...outgoing, headers };
  if (options.signingKey) await (await import("../signatures.js")).signMessage(request, options.signingKey);

  const timeoutMs = call.timeoutMs ?? options.timeoutMs ?? 30_000;
  const limits = { ...guard, timeoutMs, maxBytes: options.maxBytes ?? DEFAULT_MAX_BYTES };
  const reply = await guardedFetch(url, { ...request, signal: call.signal }, limits);
  const payload = parseJson(reply.body);
  return { request, reply, payload, fault: reply.status >= 400 ? faultIn(reply, payload) : undefined };
}

export function faultIn({ headers }: Reply, body: unknown): Fault {
  return { ...readProtocolError(body), retryAfter: retryAfterOf(headers, body) };
}
