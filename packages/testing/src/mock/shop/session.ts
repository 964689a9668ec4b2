import type { OrderConfirmation, SelectedPaymentInstrument } from "@ucp/types/2026-08-25";
import type { Basket } from "./basket.js";
import type { Catalog } from "./catalog.js";
import { type Delivery, deliveryProblem, fulfillmentOf } from "./delivery.js";
import { error } from "./messages.js";
import { price } from "./pricing.js";
import { type Checkout, FULFILLMENT, type Message, STOREFRONT, type Visit } from "./types.js";

/** The state of one checkout. */
export interface Session {
  readonly id: string;
  readonly platform: string;
  readonly expiresAt: Date;
  readonly cartId: string | undefined;
  basket: Basket;
  delivery: Delivery | undefined;
  instruments: SelectedPaymentInstrument[];
  /** Why the last request did not take effect. The next one clears them. */
  setbacks: Message[];
  /** The scenarios that have struck. Each strikes a checkout once. */
  readonly struck: Set<string>;
  review?: "pending" | "approved";
  isCanceled?: boolean;
  order?: OrderConfirmation;
}

const LINKS = ["terms_of_service", "privacy_policy"].map((type) => ({ type, url: `${STOREFRONT}/${type}` }));

export function endOf({ order, isCanceled, expiresAt }: Session): "completed" | "canceled" | undefined {
  if (order) return "completed";
  return isCanceled || expiresAt.getTime() <= Date.now() ? "canceled" : undefined;
}

/** What must be put right before the checkout can be completed. */
export function obstaclesOf({ basket, delivery, review }: Session, visit: Visit): Message[] {
  const reviewed = "The buyer must review this order in the shop.";
  return [
    basket.lines.length === 0 ? error("missing", "Add an item.", "$.line_items") : undefined,
    ...basket.messages.filter(({ type }) => type === "error"),
    deliveryProblem(basket.lines, delivery, visit),
    review === "pending" ? error("review_required", reviewed, undefined, "requires_buyer_review") : undefined,
  ].filter((message) => message !== undefined);
}

function statusOf(messages: readonly Message[]): Checkout["status"] {
  const errors = messages.filter((message) => message.type === "error");
  if (errors.some(({ severity }) => severity.startsWith("requires_"))) return "requires_escalation";
  return errors.length > 0 ? "incomplete" : "ready_for_complete";
}

export function showCheckout(catalog: Catalog, session: Session, visit: Visit): Checkout {
  const { id, basket, delivery, instruments, order } = session;
  const priced = price(catalog, basket, visit, delivery?.destination ? delivery.option.amount : 0);
  const end = endOf(session);
  const obstacles = obstaclesOf(session, visit);
  const all = new Set([...obstacles, ...session.setbacks, ...priced.messages, ...(delivery?.messages ?? [])]);
  const messages = end ? [] : [...all];
  return {
    id,
    status: end ?? statusOf(messages),
    ...priced,
    messages: messages.length > 0 ? messages : undefined,
    fulfillment: visit.capabilities.has(FULFILLMENT) ? fulfillmentOf(basket.lines, delivery) : undefined,
    payment: { instruments },
    links: LINKS,
    expires_at: session.expiresAt.toISOString(),
    ...(!end && { continue_url: `${STOREFRONT}/checkout/${id}` }),
    order,
  };
}
