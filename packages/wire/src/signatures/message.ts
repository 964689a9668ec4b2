import { sha256 } from "./sha256.js";

/** The exact bytes that travel. A string travels as UTF-8. */
export type Body = string | Uint8Array | undefined;

export interface RequestMessage {
  readonly method: string;
  /** The absolute URL that the sender addressed. */
  readonly url: string;
  readonly headers: Headers;
  readonly body?: Body;
}

export interface ResponseMessage {
  readonly status: number;
  readonly headers: Headers;
  readonly body?: Body;
  /** Needed only for a signature that also covers parts of the request. */
  readonly request?: RequestMessage;
}

export type Message = RequestMessage | ResponseMessage;

/** RFC 9530. */
export async function contentDigest(body: Body): Promise<string> {
  return `sha-256=:${await sha256(body ?? "")}:`;
}

const BOUND_HEADERS = ["ucp-agent", "signature-agent", "idempotency-key"];

/** What UCP says that a signature of this message must cover. */
export function requiredComponents(message: Message): string[] {
  const body = message.body?.length ? ["content-digest", "content-type"] : [];
  if ("status" in message) return ["@status", ...body];
  const query = new URL(message.url).search ? ["@query"] : [];
  const headers = BOUND_HEADERS.filter((name) => message.headers.has(name));
  return ["@method", "@authority", "@path", ...query, ...headers, ...body];
}
