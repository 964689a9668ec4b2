import type { OrderResponse } from "@ucp/types/2026-08-25";
import { signMessage } from "@ucp/wire/signatures/sign";
import { callHook, Dispatcher } from "./calls/dispatcher.js";
import type { Exchange, Identified } from "./context.js";
import type { WithoutUcp } from "./handlers.js";
import { offerOf } from "./offer/offer.js";
import type { Profile } from "./offer/profile.js";
import type { BusinessOptions, Extension, LooseOptions, ShippedServices } from "./options.js";
import { hostProfile } from "./transports/hosted-profile.js";
import { McpTransport } from "./transports/mcp.js";
import { failureReply, plainRefusal, type Reply } from "./transports/reply.js";
import { RestTransport } from "./transports/rest.js";
import { type Delivery, type OrderEventOptions, sendOrderEvent } from "./webhooks.js";

export interface Business {
  /** Answers the profiles, REST and MCP, and 404 to all else. It never rejects. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** Whether `fetch` has anything at this path, for a router that shares an origin with a site. */
  readonly serves: (path: string) => boolean;
  /** The origin that it was given. */
  readonly url: string;
  /** The document at `/.well-known/ucp`. */
  readonly profile: Readonly<Profile>;
  /** Sends an order's present state to a platform's webhook, signed, and retries until it is taken. */
  readonly sendOrderEvent: (
    order: WithoutUcp<OrderResponse>,
    options: OrderEventOptions,
  ) => Promise<Delivery>;
}

const NOT_FOUND = {
  status: 404,
  code: "not_found",
  message: "Nothing is served here. See /.well-known/ucp.",
};

/** For the subpaths that serve another protocol from the same handlers. */
export const dispatchers = new WeakMap<Business, Dispatcher>();

/** Makes a UCP business from its handlers. It throws a `TypeError` for options that cannot work. */
export function createBusiness<
  const Extensions extends readonly Extension[] = [],
  Principal extends Identified | undefined = Identified | undefined,
  Services = ShippedServices,
>(options: BusinessOptions<Extensions, Principal, Services>): Business;
export function createBusiness(options: LooseOptions): Business {
  const offer = offerOf(options);
  const dispatcher = new Dispatcher(offer);
  const { origin, paths } = offer.site;
  const profiles = new Map(offer.offered.map(({ path, profile }) => [path, hostProfile(profile)]));
  const rest = paths.rest === undefined ? undefined : new RestTransport(dispatcher, paths.rest);
  const mcp = new McpTransport(dispatcher);
  const mcpPaths = paths.mcp === undefined ? [] : [paths.mcp, `${paths.mcp}/`];
  const isMcp = (path: string): boolean => mcpPaths.includes(path);
  const responseKey = options.signResponses === false ? undefined : options.keys?.[0];

  function route(exchange: Exchange): Reply | Promise<Reply> {
    const { url } = exchange.request;
    const target = url.slice(url.indexOf("/", "https://".length));
    const queryStart = target.indexOf("?");
    const path = queryStart < 0 ? target : target.slice(0, queryStart);
    if (isMcp(path)) return mcp.answer(exchange, target);
    const matches = rest?.match(path);
    if (rest && matches?.length) return rest.answer(exchange, matches, target);
    return profiles.get(path)?.(exchange) ?? plainRefusal(exchange, NOT_FOUND);
  }

  async function fetch(request: Request): Promise<Response> {
    const { onExchange } = options;
    const start = onExchange ? performance.now() : 0;
    const exchange: Exchange = { request };
    let response: Response;
    try {
      const reply = await route(exchange);
      const { status, body } = reply;
      const plain = headersOf(reply);
      const headers = responseKey && new Headers(plain);
      if (responseKey && headers) await signMessage({ status, headers, body }, responseKey);
      response = new Response(body, { status, headers: headers ?? plain });
    } catch (error) {
      const reply = failureReply(dispatcher, exchange, error, ({ body }) => body);
      response = new Response(reply.body, { status: reply.status, headers: headersOf(reply) });
    }
    if (onExchange) {
      Object.assign(exchange, { status: response.status, durationMs: performance.now() - start });
      callHook(() => onExchange(exchange));
    }
    return response;
  }

  const business: Business = {
    fetch,
    serves: (path) => profiles.has(path) || isMcp(path) || !!rest?.match(path).length,
    url: origin,
    profile: offer.offered[0].profile,
    sendOrderEvent: (order, given) => sendOrderEvent(dispatcher, order, given),
  };
  dispatchers.set(business, dispatcher);
  return business;
}

/** No cache on the way may keep one caller's checkout for another. */
export function headersOf({ body, headers }: Reply): Record<string, string> {
  if (body === undefined) return { ...headers };
  return { "content-type": "application/json", "cache-control": "no-store", ...headers };
}
