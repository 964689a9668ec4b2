// One server under test. Every mode runs the same handler in Hono on @hono/node-server.
import { serve } from "@hono/node-server";
import { createBusiness } from "@ucp/server";
import { discount } from "@ucp/validators/2026-08-25";
import { Hono } from "hono";
import { honoApp } from "../../examples/merchant/hono.js";
import { price } from "../../examples/merchant/pricing.js";
import { ORIGIN, PATH } from "./load.js";

const { isBare, keys, platformKeys } = JSON.parse(process.argv[2] ?? "{}");

const createCheckout = (body: Parameters<typeof price>[1]) => price(crypto.randomUUID(), body);

function unused(): never {
  throw new Error("The benchmark only creates.");
}

function ucpApp(): Hono {
  const business = createBusiness({
    url: ORIGIN,
    keys,
    extensions: [discount],
    capabilities: {
      "dev.ucp.shopping.checkout": {
        createCheckout,
        getCheckout: unused,
        updateCheckout: unused,
        completeCheckout: unused,
        cancelCheckout: unused,
      },
    },
    // Stands in for the platforms' hosts. Each profile is still parsed, validated and negotiated.
    fetch: () => new Response(profile),
  });
  const profile: string = JSON.stringify({ ...business.profile, keys: platformKeys });
  return honoApp(business);
}

const app = isBare
  ? new Hono().post(PATH, async (c) => c.json(createCheckout(await c.req.json()), 201))
  : ucpApp();

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => process.send?.(port));
process.on("message", (question) => {
  // Dead buffers are freed beside the program, and only the next collection waits for that.
  if (question === "memory") for (const _ of [1, 2]) globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  const { user, system } = process.cpuUsage();
  process.send?.(question === "memory" ? (heapUsed + external) / 1e6 : user + system);
});
process.on("disconnect", () => process.exit());
