import { createShop } from "../../examples/merchant/shop.js";

let lookups = 0;

const business = createShop({
  url: "https://shop.example",
  keys: [KEYS.shop],
  // Both waits are the host's own I/O, which belongs to the request that began it.
  async fetch() {
    await scheduler.wait(lookups++ === 0 ? 3_600_000 : 1);
    return Response.json(PROFILES["2026-08-25"]);
  },
});

export default {
  fetch: (request) => (request.method === "GET" ? Response.json(lookups) : business.fetch(request)),
};
