import type * as Ucp from "@ucp/types/2026-08-25";
import { addressOf } from "./delivery.js";
import { notFound } from "./messages.js";
import type { Session } from "./session.js";
import { Store } from "./store.js";
import { type Checkout, type Order, type Refusal, STOREFRONT, type Visit } from "./types.js";

/** Hears of an order when it is placed, and whenever it changes. */
export type OrderListener = (order: Order, platform: string) => void;

const parcelOf = (lines: readonly Ucp.OrderLineItemResponse[]) =>
  lines.map(({ id, quantity }) => ({ id, quantity: quantity.total }));

export class Orders {
  readonly store = new Store<{ id: string; platform: string; order: Order }>("order");
  #count = 0;

  constructor(readonly onOrder: OrderListener) {}

  getOrder(id: string, visit: Visit): Order | Refusal {
    return this.store.find(id, visit)?.order ?? notFound("order", id);
  }

  place({ platform, delivery }: Session, checkout: Checkout): Ucp.OrderConfirmation {
    const id = this.store.newId();
    const confirmation = {
      id,
      label: `#${1000 + ++this.#count}`,
      permalink_url: `${STOREFRONT}/orders/${id}`,
    };
    const line_items = checkout.line_items.map((line): Ucp.OrderLineItemResponse => {
      return {
        ...line,
        quantity: { original: line.quantity, total: line.quantity, fulfilled: 0 },
        status: "processing",
      };
    });
    const destination = delivery && addressOf(delivery);
    const sent = (destination && checkout.fulfillment?.methods?.[0]?.line_item_ids) ?? [];
    const parcels = [
      {
        method_type: delivery?.type ?? "shipping",
        destination,
        lines: line_items.filter((line) => sent.includes(line.id)),
      },
      {
        method_type: "digital",
        destination: {},
        lines: line_items.filter((line) => !sent.includes(line.id)),
      },
    ];
    const expectations = parcels
      .filter(({ lines }) => lines.length > 0)
      .map(({ method_type, destination = {}, lines }, index) => {
        return { id: `expectation_${index + 1}`, line_items: parcelOf(lines), method_type, destination };
      });
    const { currency, totals, attribution } = checkout;
    const fulfillment = { expectations, events: [] };
    this.#publish(
      { ...confirmation, checkout_id: checkout.id, line_items, fulfillment, currency, totals, attribution },
      platform,
    );
    return confirmation;
  }

  /** Fulfills every line. False if there is no such order, or if it has been shipped. */
  ship(id: string): boolean {
    const saved = this.store.find(id);
    if (!saved || saved.order.fulfillment.events?.length) return false;
    const { order, platform } = saved;
    const line_items = order.line_items.map((line): Ucp.OrderLineItemResponse => {
      return { ...line, quantity: { ...line.quantity, fulfilled: line.quantity.total }, status: "fulfilled" };
    });
    const tracking = { tracking_number: id.toUpperCase(), tracking_url: `${STOREFRONT}/tracking/${id}` };
    const event = {
      id: "event_1",
      occurred_at: new Date().toISOString(),
      type: "shipped",
      line_items: parcelOf(line_items),
      ...tracking,
    };
    this.#publish({ ...order, line_items, fulfillment: { ...order.fulfillment, events: [event] } }, platform);
    return true;
  }

  #publish(order: Order, platform: string): void {
    this.store.save({ id: order.id, platform, order });
    this.onOrder(order, platform);
  }
}
