// One of several processes of a business that share a Redis. It tells its parent of each handler call and error.
import { createServer } from "node:http";
import { createBusiness } from "@ucp/server";
import { toNodeHandler } from "@ucp/server/node";
import { redisStore } from "@ucp/server/redis";
import { createClient } from "redis";

const socket = { host: "127.0.0.1", port: Number(process.argv[2]), reconnectStrategy: 50 };
const redis = await createClient({ socket })
  .on("error", () => {})
  .connect();

async function completeCheckout(id) {
  process.send({ called: id });
  await new Promise((resolve) => id !== "stuck" && setTimeout(resolve, 300));
  return { id, status: "completed", order: { id: crypto.randomUUID() } };
}

const business = createBusiness({
  url: "https://shop.example",
  capabilities: {
    "dev.ucp.shopping.checkout": {
      ...Object.fromEntries(
        ["create", "get", "update", "cancel"].map((verb) => [`${verb}Checkout`, () => ({})]),
      ),
      completeCheckout,
    },
  },
  knownPlatform: () => business.profile,
  idempotency: { store: redisStore(redis), waitMs: 30_000, abandonedAfterMs: Number(process.argv[3]) },
  onError: (error) => process.send({ error: error.message }),
});

const server = createServer(toNodeHandler(business));
server.listen(0, "127.0.0.1", () => process.send({ port: server.address().port }));
process.on("disconnect", () => process.exit());
