import type { Fault } from "./fault.js";

export const FAULTS: readonly Fault[] = [
  {
    name: "total-omits-tax",
    description: "The total leaves out the tax that is listed above it.",
    payload({ totals }) {
      const entry = (type: string) => totals?.find((one: { type: string }) => one.type === type);
      if (entry("tax")) entry("total").amount -= entry("tax").amount;
    },
  },
  {
    name: "update-ignored",
    description: "An update is answered with the checkout as it was.",
    handler: ({ operation }, next) =>
      next(operation === "update_checkout" ? { operation: "get_checkout", body: undefined } : {}),
  },
  {
    name: "idempotency-ignored",
    description: "A request that is sent again with its Idempotency-Key is carried out again.",
    request({ headers }) {
      if (headers.has("idempotency-key") && !headers.has("signature")) {
        headers.set("idempotency-key", crypto.randomUUID());
      }
    },
  },
  {
    name: "profile-not-cacheable",
    description: "The profile is served with Cache-Control: no-store.",
    response({ headers }, { request }) {
      if (request.url.includes("/.well-known/ucp")) headers.set("cache-control", "no-store");
    },
  },
  {
    name: "body-changed-after-signing",
    description: "A proxy reformats each body, so its digest is wrong.",
    signed(response) {
      if (response.body) response.body = JSON.stringify(JSON.parse(response.body), null, 1);
    },
  },
];
