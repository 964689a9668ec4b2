import { discount } from "@ucp/validators/2026-08-25";
import { vi } from "vitest";
import { businessError, createBusiness } from "./index.js";

export const ORIGIN = "https://shop.example";
export const CHECKOUT = "dev.ucp.shopping.checkout";
export const DISCOUNT = "dev.ucp.shopping.discount";
export const ORDER = "dev.ucp.shopping.order";
export const AUGUST = "https://agent.example/august";
export const APRIL = "https://agent.example/april";
export const HOOK = "https://agent.example/orders?shop=1";
export const TEA = { line_items: [{ item: { id: "tea" }, quantity: 2 }] };
export const PAYMENT = { payment: { instruments: [{ id: "card", handler_id: "cards", type: "card" }] } };

export function platformProfile(version, names = [CHECKOUT, DISCOUNT, ORDER], members = {}) {
  const entryOf = (name) => ({
    version,
    spec: "https://ucp.dev/page",
    schema: `https://${name.split(".").slice(0, 2).reverse().join(".")}/schema.json`,
    ...(name === ORDER && { config: { webhook_url: HOOK } }),
  });
  const capabilities = Object.fromEntries(names.map((name) => [name, [entryOf(name)]]));
  return { ucp: { version, services: {}, payment_handlers: {}, capabilities }, ...members };
}

const totals = [
  { type: "subtotal", amount: 1800 },
  { type: "total", amount: 1800 },
];
const item = { id: "tea", title: "Tea", price: 900 };

export const checkout = (id, status = "ready_for_complete") => ({
  id,
  status,
  currency: "USD",
  line_items: [{ id: "1", item, quantity: 2, totals }],
  totals,
  links: [],
  ...(status === "completed" && { order: { id: "order", permalink_url: `${ORIGIN}/order` } }),
});

export const order = (id) => ({
  id,
  checkout_id: "1",
  permalink_url: `${ORIGIN}/order`,
  currency: "USD",
  line_items: [{ id: "1", item, quantity: { total: 2, fulfilled: 0 }, totals, status: "processing" }],
  fulfillment: {},
  totals,
});

/** A business whose handlers are spies, with a stand-in for the network that holds two platforms. */
export function shop({ handlers: changed, hosted: added, ...options } = {}) {
  let made = 0;
  const handlers = {
    createCheckout: vi.fn(() => checkout(`checkout-${++made}`)),
    getCheckout: vi.fn((id) =>
      id === "absent"
        ? businessError({ code: "not_found", content: "No such checkout.", severity: "unrecoverable" })
        : checkout(id),
    ),
    updateCheckout: vi.fn((id) => checkout(id)),
    completeCheckout: vi.fn((id) => checkout(id, "completed")),
    cancelCheckout: vi.fn((id) => checkout(id, "canceled")),
    ...changed,
  };
  const hosted = {
    [AUGUST]: platformProfile("2026-08-25"),
    [APRIL]: platformProfile("2026-04-08"),
    ...added,
  };
  const fetch = vi.fn((url, init) => {
    const found = hosted[url];
    if (typeof found === "function") return found(new Request(url, init));
    return found === undefined ? new Response(null, { status: 404 }) : Response.json(found);
  });
  const [onError, exchanges] = [vi.fn(), []];
  const business = createBusiness({
    url: ORIGIN,
    extensions: [discount],
    capabilities: { [CHECKOUT]: handlers, [ORDER]: { getOrder: order } },
    paymentHandlers: { "example.shop.cards": [{ id: "cards", version: "2026-01-01" }] },
    checkResponses: true,
    fetch,
    onError,
    onProfileLoss: () => {},
    onExchange: (exchange) => exchanges.push(exchange),
    ...options,
  });

  async function send(request) {
    const response = await business.fetch(request);
    const text = await response.text();
    return { status: response.status, headers: response.headers, text, body: text && JSON.parse(text) };
  }
  const rest = (...given) => send(restRequest(...given));
  const rpc = (message, headers) =>
    send(requestTo("POST", "/ucp/mcp", { jsonrpc: "2.0", id: 1, ...message }, headers));
  const tool = (name, values, { profile = AUGUST, key, headers, id = 1 } = {}) => {
    const meta = { "ucp-agent": { profile }, "idempotency-key": key };
    return rpc({ id, method: "tools/call", params: { name, arguments: { meta, ...values } } }, headers);
  };
  return { business, handlers, hosted, fetch, onError, exchanges, send, rest, rpc, tool };
}

export function requestTo(method, path, body, headers = {}) {
  const all = Object.entries({
    ...(body !== undefined && { "content-type": "application/json" }),
    ...headers,
  });
  return new Request(ORIGIN + path, {
    method,
    headers: all.filter(([, value]) => value !== undefined),
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
}

export function restRequest(
  method,
  path,
  body,
  { profile = AUGUST, key = crypto.randomUUID(), headers } = {},
) {
  const keyed = method === "GET" ? {} : { "idempotency-key": key };
  return requestTo(method, `/ucp${path}`, body, {
    "ucp-agent": `profile="${profile}"`,
    ...keyed,
    ...headers,
  });
}
