import type { PaymentHandler } from "@ucp/types/acp/2026-04-17";
import type { Identified } from "../context.js";
import type { Awaitable } from "../handlers.js";

/** A request whose signature is to be judged. Its `Timestamp` has been found fresh. */
export interface SignedRequest<Principal> {
  readonly signature: string;
  readonly timestamp: string;
  /** As it was sent. It is empty if there was none. */
  readonly body: Uint8Array;
  readonly principal: Principal;
}

export interface AcpOptions<Principal extends Identified = Identified> {
  /** Says whose bearer token this is. Handlers get that as `context.principal`. Giving nothing answers 401. */
  authenticate: (token: string, request: Request) => Awaitable<Principal | undefined | null | false>;
  /** In ACP's form. Each `id` must be that of one of the business's UCP payment handlers. */
  paymentHandlers: readonly PaymentHandler[];
  /**
   * Makes `Signature` and `Timestamp` required. It is the secret of an HMAC-SHA256 of the body, or several while you
   * rotate it, or your own check for another algorithm.
   */
  signature?: string | readonly string[] | ((request: SignedRequest<Principal>) => Awaitable<boolean>);
  /** How far a `Timestamp` may be from now. The default is 5 minutes. */
  maxClockSkewMs?: number | undefined;
  /** What `/checkout_sessions` is served under. The default is `/acp`. */
  path?: string | undefined;
}
