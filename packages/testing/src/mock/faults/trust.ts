import type { Fault } from "./fault.js";

function unsign({ headers }: { headers: Headers }): void {
  for (const name of ["signature", "signature-input"]) headers.delete(name);
}

export const trustFaults: Fault[] = [
  {
    name: "order-loses-checkout",
    check: "order.agrees",
    description: "An order gives its own id as its checkout_id.",
    payload(order, { operation }) {
      if (operation === "get_order" && order.id) order.checkout_id = order.id;
    },
  },
  {
    name: "orders-public",
    check: "order.private",
    description: "An order is given to anyone who names the platform's profile.",
    settings: { authenticate: (_, { platform }) => ({ id: platform.profileUrl }) },
  },
  {
    name: "no-webhooks",
    check: "webhook.sent",
    description: "Order events are never sent.",
    webhook: () => false,
  },
  {
    name: "webhook-partial",
    check: "webhook.schema",
    description: "An order event leaves out the order's lines.",
    webhook(request) {
      request.body = JSON.stringify({ ...JSON.parse(request.body), line_items: undefined });
    },
  },
  {
    name: "body-changed-after-signing",
    check: "signature.responses",
    description: "A proxy reformats each body, so its digest is wrong.",
    signed(response) {
      if (response.body) response.body = JSON.stringify(JSON.parse(response.body), null, 1);
    },
  },
  {
    name: "responses-unsigned",
    check: "signature.completion",
    description: "No response is signed, not even the one that confirms an order.",
    signed: unsign,
  },
  {
    name: "webhooks-unsigned",
    check: "signature.webhooks",
    description: "Order events are sent with no signature.",
    webhook: unsign,
  },
  {
    name: "proxy-breaks-signatures",
    check: "signature.accepted",
    description: "A proxy adds a charset to each request's Content-Type, which signatures cover.",
    request({ headers }) {
      if (headers.has("content-type")) headers.set("content-type", "application/json; charset=UTF-8");
    },
  },
  {
    name: "signatures-unread",
    check: "signature.verified",
    description: "A request's signature is never verified.",
    request: unsign,
  },
];
