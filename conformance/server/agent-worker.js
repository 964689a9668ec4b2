import { connect, verifyWebhook } from "@ucp/client";
import { buy } from "../../examples/agent/agent.js";

const SHOP = "https://shop.example";
const events = [];

async function purchase({ transport, release }) {
  const profileUrl = `https://agent.example/${release}`;
  // A Worker's requests all go to the other Worker, so its own profile is answered here.
  const ownFetch = (url, init) => (url === profileUrl ? Response.json(PROFILES[release]) : fetch(url, init));
  const shop = await connect(SHOP, { profileUrl, transport, signingKey: KEYS.agent, fetch: ownFetch });
  const { status, order } = await buy(shop, "tea", 2000);
  const body = { line_items: [{ item: { id: "pot" }, quantity: 1 }] };
  const idempotencyKey = crypto.randomUUID();
  const repeats = await Promise.all(
    Array.from({ length: 5 }, () => shop.createCheckout(body, { idempotencyKey })),
  );
  return {
    status,
    release: shop.business.release,
    signedBy: repeats[0].signedBy,
    checkoutsMade: new Set(repeats.map((result) => result.value.id)).size,
    wasNotified: events.includes(order.id),
  };
}

export default {
  async fetch(request) {
    const name = new URL(request.url).pathname.slice(1);
    if (name === "purchase") return Response.json(await purchase(await request.json()));
    if (name !== "orders") return Response.json(PROFILES[name]);
    const event = await verifyWebhook(request, { business: () => SHOP });
    if (!event.ok) return event.response;
    events.push(event.value.id);
    return new Response(null, { status: 200 });
  },
};
