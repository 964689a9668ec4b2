import type { Issue } from "@ucp/protocol/json/issue";

export type Transport = "rest" | "mcp";

/** Whoever `authenticate` recognised. Stored responses are kept apart by `id`. */
export interface Identified {
  readonly id: string;
}

export interface Platform {
  /** What the request claims. It is proven only by `keyId`, or by your `authenticate`. */
  readonly profileUrl: string;
  readonly profile: Readonly<Record<string, unknown>>;
  /** The key in that profile that signed the request, if it was signed. */
  readonly keyId: string | undefined;
}

/** The last argument of every handler. */
export interface Context<Principal = Identified | undefined> {
  /** Its body has been read. */
  readonly request: Request;
  /** As the service names it, such as `create_checkout`. */
  readonly operation: string;
  readonly platform: Platform;
  readonly principal: Principal;
  /** The release that the platform speaks. Handlers see payloads of their own release all the same. */
  readonly version: string;
  /** The capabilities and extensions that both parties have. */
  readonly capabilities: ReadonlySet<string>;
  /** Worth passing on to a payment provider. */
  readonly idempotencyKey: string | undefined;
  /** The query parameters that the operation declares, if any. */
  readonly query: Readonly<Record<string, unknown>>;
}

/** One request and what came of it. It holds no body. What was not reached is absent. */
export interface Exchange {
  readonly request: Request;
  transport?: Transport | "acp";
  operation?: string;
  profileUrl?: string;
  version?: string;
  status?: number;
  /** The code of the error that was answered. */
  code?: string;
  /** What that error told the platform. */
  content?: string;
  /** What lay behind it and was not told, such as how a profile's fetch failed. */
  cause?: unknown;
  /** What was wrong with the request, or with a handler's response. */
  issues?: readonly Issue[];
  /** What conversion between releases, or to and from ACP, left out. */
  losses?: readonly Issue[];
  /** The response came from the idempotency store. */
  replayed?: boolean;
  durationMs?: number;
}
