import type { BusinessOptions, Context, Exchange } from "@ucp/server";
import type { Shop } from "../shop/shop.js";

// biome-ignore lint/suspicious/noExplicitAny: a fault reaches into payloads of any operation, to break them
export type Payload = any;

/** One call of a handler. Its payloads are of 2026-08-25, whatever the transport and the platform's release. */
export interface HandlerCall {
  /** Such as `create_checkout`. */
  readonly operation: string;
  readonly id: string | undefined;
  readonly body: Payload;
  readonly context: Context<unknown>;
  readonly shop: Shop;
}

/** A request whose body has been read. It may be changed in place. */
export interface WireRequest {
  method: string;
  url: string;
  readonly headers: Headers;
  body: string;
}

/** A response whose body has been read. It may be changed in place. */
export interface WireResponse {
  status: number;
  readonly headers: Headers;
  body: string;
}

/** Breaks one rule, as a real merchant might. The hooks are listed in the order in which they run. */
export interface Fault {
  readonly name: string;
  /** The id of the check of `ucpc check` that finds it. */
  readonly check: string;
  readonly description: string;
  /** Overrides options of the server. */
  readonly settings?: Omit<Partial<BusinessOptions>, "capabilities" | "extensions" | "services">;
  /** Changes the request before the server reads it. A changed body no longer matches its signature. */
  request?(request: WireRequest): void;
  /** Stands in for each handler. `next` runs the real one, and gives a copy of its result that may be changed. */
  handler?(call: HandlerCall, next: (changed?: Partial<HandlerCall>) => Promise<Payload>): Promise<Payload>;
  /** Changes in place the UCP payload that is sent: a profile, a REST body or a tool's `structuredContent`. */
  payload?(payload: Payload, exchange: Readonly<Exchange>): void;
  /** Changes the response before it is signed. */
  response?(response: WireResponse, exchange: Readonly<Exchange>): void;
  /** Changes the response after it is signed, as a proxy would. */
  signed?(response: WireResponse, exchange: Readonly<Exchange>): void;
  /** Changes an order event, which is signed again unless its signature is removed. `false` drops it. */
  webhook?(request: WireRequest): unknown;
}
