// One of several processes of a business that share a Redis. No limit runs out unless its parent shortens it.
import { createServer } from "node:http";
import { createBusiness } from "@ucp/server";
import { toNodeHandler } from "@ucp/server/node";
import { redisStore } from "@ucp/server/redis";
import { createClient } from "redis";

const HOUR = 3_600_000;

const socket = { host: "127.0.0.1", port: Number(process.argv[2]), reconnectStrategy: 50 };
const redis = await createClient({ socket })
  .on("error", () => {})
  .connect();

const seen = { requests: 0, calls: [], errors: [] };
let release;
const released = new Promise((resolve) => {
  release = resolve;
});

async function completeCheckout(id) {
  seen.calls.push(id);
  if (id === "held") await released;
  return { id, status: "completed", order: { id: crypto.randomUUID() } };
}

function handlerWith({ timeoutMs = HOUR, abandonedAfterMs = HOUR }) {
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
    idempotency: { store: redisStore(redis, { timeoutMs }), waitMs: HOUR, abandonedAfterMs },
    onError: (error) => seen.errors.push(error.message),
  });
  return toNodeHandler(business);
}

let handle = handlerWith({});
const server = createServer({ keepAliveTimeout: HOUR }, (request, response) => {
  seen.requests++;
  handle(request, response);
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));

process.on("message", ({ limits, isReleased }) => {
  if (limits) handle = handlerWith(limits);
  if (isReleased) release();
  process.send(seen);
});
process.on("disconnect", () => process.exit());
