import { getMember } from "@ucp/protocol/json/value";
import { type Business, createBusiness, type Exchange } from "@ucp/server";
import { cart, discount, fulfillment } from "@ucp/validators/2026-08-25";
import { generateKeyPair, keysOf } from "@ucp/wire/signatures/keys";
import { isAcpUrl } from "./acp-names.js";
import { bendFetch, bendRequest, bendResponse } from "./bend.js";
import { ACP_FAULTS } from "./faults/acp.js";
import { FAULTS } from "./faults/index.js";
import { serverHandlers } from "./handlers.js";
import { RequestLog } from "./log.js";
import { DEFAULT_PORT, type MockOptions, RELEASES, requireKnown } from "./options.js";
import { OrderEvents } from "./order-events.js";
import { isAssumed, withoutUnverifiableSignature } from "./platforms.js";
import { SCENARIOS } from "./scenarios.js";
import { PAYMENT_HANDLERS } from "./shop/payment.js";
import { createShop } from "./shop/shop.js";
import { TEA_SHOP } from "./shop/tea-shop.js";
import { STOREFRONT } from "./shop/types.js";

export interface Mock {
  /** The origin. The profile is at `/.well-known/ucp`. */
  readonly url: string;
  /** Takes what the global `fetch` takes, and answers in this process. */
  readonly fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
  /** Does the buyer's review of an escalated checkout. False if it awaits none. */
  readonly approve: (checkoutId: string) => boolean;
  /** Fulfills an order, and sends its webhook. False if there is nothing to ship. */
  readonly ship: (orderId: string) => boolean;
  /** Gives up on webhooks that are still to be sent, and stops listening. */
  readonly close: () => Promise<void>;
}

const ALL_FAULTS = [...FAULTS, ...ACP_FAULTS];
const CONTROL = /^\/mock\/(approve|ship)\/([^/]+)$/;

/** A business that keeps its state in memory, and opens no port. Bad options reject with a `DiagnosticError`. */
export async function createMock(options: MockOptions = {}): Promise<Mock> {
  const {
    release = "2026-08-25",
    scenarios = [],
    faults: faultNames = [],
    url = `http://127.0.0.1:${DEFAULT_PORT}`,
  } = options;
  requireKnown("release", [release], RELEASES);
  requireKnown("scenario", scenarios, Object.keys(SCENARIOS));
  requireKnown(
    "fault",
    faultNames,
    ALL_FAULTS.map(({ name }) => name),
  );
  const faults = ALL_FAULTS.filter(({ name }) => faultNames.includes(name));
  // The parsers are loaded only for a catalog, since the mock must start at once.
  const catalog =
    options.catalog === undefined
      ? TEA_SHOP
      : (await import("./read-catalog.js")).readCatalog(options.catalog);
  const { privateKey } = await generateKeyPair();
  const log = new RequestLog(options.log);
  const events = new OrderEvents(options, log);
  const shop = createShop(catalog, (order, platform) =>
    events.send(acp && platform.startsWith("acp:") ? acp : business, order, platform),
  );
  let acp: Business | undefined;
  const exchanges = new WeakMap<Request, Exchange>();

  const business: Business = createBusiness({
    url,
    capabilities: serverHandlers(shop, scenarios, faults, log),
    extensions: [cart, discount, fulfillment],
    releases: RELEASES.filter((one) => one <= release),
    paymentHandlers: PAYMENT_HANDLERS,
    continueUrl: STOREFRONT,
    keys: [privateKey],
    development: true,
    checkResponses: faults.length === 0,
    fetch: bendFetch(options.fetch, faults, privateKey),
    knownPlatform: (profileUrl) =>
      isAssumed(profileUrl, options) ? assumed : getMember(options.platforms, profileUrl),
    // With no hook, the server gives an order only to a signed request. This one excuses a platform with no keys.
    authenticate: options.strict
      ? undefined
      : (_, { operation, platform: { profile, profileUrl, keyId } }) =>
          operation === "get_order" && !keyId && keysOf(profile).length > 0 ? undefined : { id: profileUrl },
    // The older release has no fulfillment in its catalog, which is nothing that the mock's user can change.
    onProfileLoss: () => {},
    onExchange: (exchange) => exchanges.set(exchange.request, exchange),
    onError: (error, { request }) => (options.log ? log.note(request, String(error)) : console.error(error)),
    ...Object.assign({}, ...faults.map((fault) => fault.settings)),
  });
  const assumed = { ucp: business.profile.ucp };
  const actions = {
    approve: (id: string) => shop.checkouts.approve(id),
    ship: (id: string) => shop.orders.ship(id),
  };

  function control(request: Request): Response | undefined {
    const [, action, id = ""] =
      (request.method === "POST" && CONTROL.exec(new URL(request.url).pathname)) || [];
    if (action === undefined) return undefined;
    const isDone = actions[action as keyof typeof actions](id);
    const refusal = { code: "not_found", content: `There is nothing to ${action} with this id.` };
    log.exchange({ request, ...(!isDone && refusal) }, isDone ? 204 : 404);
    return isDone ? new Response(null, { status: 204 }) : Response.json(refusal, { status: 404 });
  }

  /** On the first ACP request, so that it costs the start nothing. */
  async function loadAcp(): Promise<Business> {
    const { acpBusiness } = await import("./acp.js");
    acp ??= acpBusiness(business, options);
    return acp;
  }

  async function answer(sent: Request): Promise<Response> {
    const unsigned = withoutUnverifiableSignature(sent, options);
    const request = await bendRequest(unsigned ?? sent, faults);
    const served = await (isAcpUrl(request.url) ? await loadAcp() : business).fetch(request);
    const exchange = exchanges.get(request) ?? { request };
    const response = await bendResponse(served, faults, exchange, privateKey);
    if (unsigned) log.note(request, "the signature was not verified, since the profile is not fetched");
    if (options.log) log.exchange(exchange, response.status);
    return response;
  }

  return {
    url: business.url,
    async fetch(input, init) {
      const request = input instanceof Request && !init ? input : new Request(input, init);
      return control(request) ?? answer(request);
    },
    ...actions,
    close: () => events.close(),
  };
}
