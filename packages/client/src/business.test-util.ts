import { signMessage } from "@ucp/wire/signatures/sign";
import { connect } from "./index.js";

export const SHOP = "https://shop.example";
export const AGENT = "https://agent.example/profile";
export const CHECKOUT = "dev.ucp.shopping.checkout";
export const line_items = [{ item: { id: "tea" }, quantity: 1 }];

export function profile(version = "2026-08-25", ucp = {}, endpoint = SHOP) {
  const names = ["checkout", "cart", "order", "catalog.search"].map((name) => [
    `dev.ucp.shopping.${name}`,
    [{ version }],
  ]);
  const extensions = ["discount", "buyer_consent"].map((name) => [
    `dev.ucp.shopping.${name}`,
    [{ version, extends: CHECKOUT }],
  ]);
  const services = {
    "dev.ucp.shopping": [
      { version, transport: "mcp", endpoint: `${endpoint}/mcp` },
      { version, transport: "rest", endpoint: `${endpoint}/api/` },
    ],
  };
  return {
    ucp: {
      version,
      services,
      capabilities: Object.fromEntries([...names, ...extensions]),
      payment_handlers: {},
      ...ucp,
    },
  };
}

export function checkout(more = {}, version = "2026-08-25") {
  const totals = ["subtotal", "total"].map((type) => ({ type, amount: 500 }));
  return {
    ucp: { version, payment_handlers: {} },
    id: "c1",
    status: "incomplete",
    currency: "EUR",
    line_items: [{ id: "l1", item: { id: "tea", title: "Tea", price: 500 }, quantity: 1, totals }],
    totals,
    links: [],
    ...more,
  };
}

export const errorResponse = {
  ucp: { version: "2026-08-25", status: "error" },
  messages: [{ type: "error", code: "out_of_stock", content: "No tea is left.", severity: "unrecoverable" }],
  continue_url: `${SHOP}/tea`,
};

/** A stand-in for the network. `answer` gives a Response, or a payload to wrap for the transport and sign with `key`. */
export function network(answer = (_call, _count) => checkout(), documents = {}, key = undefined) {
  const served = { [`${SHOP}/.well-known/ucp`]: profile(), [AGENT]: undefined, ...documents };
  const [calls, fetched] = [[], []];
  const fetch = async (url, { method, headers, body }) => {
    if (url in served) {
      fetched.push({ url, headers });
      return served[url] ? Response.json(served[url]) : new Response(null, { status: 404 });
    }
    const call = { url, method, headers, body, json: body && JSON.parse(body) };
    const payload = await answer(call, calls.push(call));
    if (payload instanceof Response) return payload;
    const wrapped = call.json?.jsonrpc
      ? { jsonrpc: "2.0", id: call.json.id, result: { structuredContent: payload } }
      : payload;
    const reply = { status: 200, headers: new Headers(), body: JSON.stringify(wrapped) };
    if (key) await signMessage(reply, key);
    return new Response(reply.body, reply);
  };
  const open = (options = {}) => connect(SHOP, { profileUrl: AGENT, fetch, maxRetryDelayMs: 20, ...options });
  return { fetch, calls, fetched, served, open };
}
