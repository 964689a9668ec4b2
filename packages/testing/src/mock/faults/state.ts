import { misreading } from "./catalog.js";
import type { Fault, HandlerCall, Payload } from "./fault.js";

const firstVersions = new WeakMap<object, Payload>();

/** The checkout as it was first shown. It is kept for as long as the shop keeps its session. */
function firstVersionOf(result: Payload, { shop, operation }: HandlerCall): Payload {
  const session = operation.endsWith("_checkout") ? shop.checkouts.store.find(result.id ?? "") : undefined;
  if (!session) return result;
  if (!firstVersions.has(session)) firstVersions.set(session, structuredClone(result));
  return structuredClone(firstVersions.get(session));
}

/** Answers one operation by the handler of another, which takes only the id. */
function answeredBy(
  operation: string,
  other: string,
  when = (_: HandlerCall): unknown => true,
): Fault["handler"] {
  return (call, next) =>
    next(call.operation === operation && when(call) ? { operation: other, body: undefined } : {});
}

const sessionOf = ({ shop, id = "" }: HandlerCall) => shop.checkouts.store.find(id);

export const stateFaults: Fault[] = [
  {
    name: "cancel-does-nothing",
    check: "checkout.cancel",
    description: "Canceling answers with the checkout, which stays open.",
    handler: answeredBy("cancel_checkout", "get_checkout"),
  },
  {
    name: "update-reopens",
    check: "checkout.final",
    description: "An update brings a canceled checkout back to life.",
    handler(call, next) {
      const session = call.operation === "update_checkout" ? sessionOf(call) : undefined;
      if (session) session.isCanceled = false;
      return next();
    },
  },
  {
    name: "cancel-twice-succeeds",
    check: "checkout.late-cancel",
    description: "Canceling a canceled checkout succeeds again.",
    handler: answeredBy("cancel_checkout", "get_checkout", (call) => sessionOf(call)?.isCanceled),
  },
  {
    name: "no-continue-url",
    check: "checkout.handoff",
    description: "A checkout has a continue_url only when it needs the buyer.",
    payload(payload) {
      if (payload.status && payload.status !== "requires_escalation") delete payload.continue_url;
    },
  },
  {
    name: "completed-without-order",
    check: "checkout.complete",
    description: "A completed checkout does not name its order.",
    payload: (payload) => delete payload.order,
  },
  {
    name: "canceled-cart-stays",
    check: "cart.cancel",
    description: "A canceled cart can still be read.",
    handler: answeredBy("cancel_cart", "get_cart"),
  },
  {
    name: "cart-id-ignored",
    check: "cart.conversion",
    description: "A checkout is made from the request's lines, whichever cart it names.",
    handler: misreading("create_checkout", () => ({ cart_id: undefined })),
  },
  {
    name: "update-ignored",
    check: "state.writes",
    description: "An update is answered with the checkout as it was.",
    handler: answeredBy("update_checkout", "get_checkout"),
  },
  {
    name: "stale-reads",
    check: "state.reads",
    description: "An open checkout is read from a cache that updates do not clear.",
    async handler(call, next) {
      const result = await next();
      const first = firstVersionOf(result, call);
      return call.operation === "get_checkout" && result.continue_url ? first : result;
    },
  },
  {
    name: "totals-not-recomputed",
    check: "state.totals",
    description: "An update changes the lines, and keeps the totals of the create.",
    async handler(call, next) {
      const result = await next();
      return { ...result, totals: firstVersionOf(result, call).totals };
    },
  },
];
