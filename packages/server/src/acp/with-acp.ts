import { DISCOUNT } from "@ucp/convert/internal/acp/acp-step";
import type { JsonObject } from "@ucp/protocol/json/value";
import { ACP_VERSION } from "@ucp/protocol/versions/acp";
import type { OrderResponse } from "@ucp/types/2026-08-25";
import type { DiscoveryResponse } from "@ucp/types/acp/2026-04-17";
import { payment } from "@ucp/validators/acp/2026-04-17";
import { type Business, dispatchers, headersOf } from "../business.js";
import { callHook } from "../calls/dispatcher.js";
import type { Exchange, Identified } from "../context.js";
import type { WithoutUcp } from "../handlers.js";
import type { Offer } from "../offer/offer.js";
import { describeIssues } from "../protocol-error.js";
import type { Reply } from "../transports/reply.js";
import { Checkouts } from "./checkouts.js";
import { Endpoints } from "./endpoints.js";
import type { AcpOptions } from "./options.js";
import { type AcpDelivery, type AcpOrderEventOptions, sendAcpOrderEvent } from "./order-events.js";
import { Sessions } from "./sessions.js";

const DISCOVERY_PATH = "/.well-known/acp.json";

export interface AcpBusiness extends Business {
  /** Sends a UCP order to an agent's webhook in ACP's form, signed, and retries until it is taken. */
  readonly sendAcpOrderEvent: (
    order: WithoutUcp<OrderResponse>,
    options: AcpOrderEventOptions,
  ) => Promise<AcpDelivery>;
}

/** The same business, which also answers ACP from its checkout handlers. It throws a `TypeError` for bad options. */
export function withAcp<Principal extends Identified>(
  business: Business,
  options: AcpOptions<Principal>,
): AcpBusiness;
export function withAcp(business: Business, options: AcpOptions): AcpBusiness {
  const dispatcher = dispatchers.get(business);
  if (!dispatcher) throw new TypeError("withAcp takes the very object that createBusiness gave.");
  const { offer } = dispatcher;
  checkOptions(options, offer);
  const base = new URL(options.path ?? "/acp", business.url).pathname.replace(/\/+$/, "");
  const checkouts = new Checkouts(dispatcher);
  const seller = {
    extensions: checkouts.extensions,
    paymentHandlers: options.paymentHandlers as unknown as JsonObject[],
  };
  const sessions = new Sessions(checkouts, seller, offer.options.checkResponses ?? offer.site.isDevelopment);
  const endpoints = new Endpoints(dispatcher, sessions, options, base);
  const discovery: Reply = {
    status: 200,
    headers: { "cache-control": "public, max-age=3600" },
    body: JSON.stringify({
      protocol: { name: "acp", version: ACP_VERSION, supported_versions: [ACP_VERSION] },
      api_base_url: business.url + base,
      transports: ["rest"],
      capabilities: {
        services: ["checkout"],
        extensions: seller.extensions.has(DISCOUNT) ? [{ name: "discount" }] : [],
      },
    } satisfies DiscoveryResponse),
  };

  async function fetch(request: Request): Promise<Response> {
    const start = performance.now();
    const { pathname } = new URL(request.url);
    const matches = endpoints.match(pathname);
    const isDiscovery = pathname === DISCOVERY_PATH && request.method === "GET";
    if (matches.length === 0 && !isDiscovery) return business.fetch(request);
    const exchange: Exchange = { request, transport: "acp", version: ACP_VERSION };
    const reply = isDiscovery ? discovery : await endpoints.answer(exchange, matches);
    const headers = headersOf(reply);
    for (const name of ["idempotency-key", "request-id"]) {
      const value = request.headers.get(name);
      if (value) headers[name] = value;
    }
    if (reply.status === 401 && !new Headers(headers).has("www-authenticate"))
      headers["www-authenticate"] = "Bearer";
    Object.assign(exchange, { status: reply.status, durationMs: performance.now() - start });
    callHook(() => offer.options.onExchange?.(exchange));
    return new Response(reply.body, { status: reply.status, headers });
  }

  return {
    ...business,
    fetch,
    serves: (path) => path === DISCOVERY_PATH || endpoints.match(path).length > 0 || business.serves(path),
    sendAcpOrderEvent: (order, given) => sendAcpOrderEvent(dispatcher, order, given),
  };
}

function checkOptions(options: AcpOptions, { options: { paymentHandlers: registry = {} } }: Offer): void {
  const { authenticate, paymentHandlers, signature, path = "/acp", maxClockSkewMs = 1 } = options ?? {};
  if (typeof authenticate !== "function")
    throw new TypeError('ACP needs "authenticate", to say whose a bearer token is.');
  const checked = payment.validate({ handlers: paymentHandlers });
  if (!checked.ok)
    throw new TypeError(describeIssues('"paymentHandlers" must list ACP\'s handlers.', checked.issues));
  const ids = Object.values(registry).flatMap((handlers) => handlers.map(({ id }) => id));
  const stray = paymentHandlers.find(({ id }) => !ids.includes(id));
  if (stray)
    throw new TypeError(
      `No UCP payment handler has the id "${stray.id}". Add one to createBusiness's "paymentHandlers".`,
    );
  // An unset environment variable must not turn the check off.
  const secrets = typeof signature === "function" || !("signature" in options) ? ["any"] : [signature].flat();
  if (secrets.length === 0 || !secrets.every((secret) => typeof secret === "string" && secret !== "")) {
    throw new TypeError(
      '"signature" takes a secret, a list of secrets or a function. Leave it out to check none.',
    );
  }
  if (!/^\/(?!\/)[^?#]*$/.test(path)) throw new TypeError('"path" is a path, such as /acp.');
  if (!(maxClockSkewMs > 0))
    throw new RangeError("maxClockSkewMs must be a positive number of milliseconds.");
}
