import { serve } from "@hono/node-server";
import { honoApp } from "./hono.js";
import { createShop } from "./shop.js";

const port = Number(process.env.PORT ?? 8787);
const business = createShop({
  url: `http://127.0.0.1:${port}`,
  keys: process.env.UCP_KEY ? [JSON.parse(process.env.UCP_KEY)] : undefined,
  onExchange: ({ request, operation = request.url, status, code = "" }) =>
    console.log(status, operation, code),
});

serve({ fetch: honoApp(business).fetch, hostname: "127.0.0.1", port }, () => console.log(business.url));
