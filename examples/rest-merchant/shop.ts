import type { CheckoutCompleteRequest, ErrorResponse, WithExtensions } from "@ucp/types/2026-08-25";
import { businessError } from "@ucp/validators/2026-08-25/services";

type Checkout = WithExtensions<"CheckoutResponse", ["discount"]>;
type Contents =
  | WithExtensions<"CheckoutCreateRequest", ["discount"]>
  | WithExtensions<"CheckoutUpdateRequest", ["discount"]>;
type Outcome = Checkout | ErrorResponse;

const PRODUCTS = new Map([
  ["tea", { title: "Green tea", price: 900 }],
  ["pot", { title: "Teapot", price: 3200 }],
]);

const totalsOf = (amount: number) => [
  { type: "subtotal", amount },
  { type: "total", amount },
];

/** Checkouts held in memory. It knows no transport, and trusts its input to have been validated. */
export class Shop {
  readonly #checkouts = new Map<string, Checkout>();

  create(contents: Contents): Outcome {
    return this.#price(crypto.randomUUID(), contents);
  }

  get(id: string): Outcome {
    const content = "No checkout has this id.";
    return (
      this.#checkouts.get(id) ?? businessError({ code: "not_found", content, severity: "unrecoverable" })
    );
  }

  update(id: string, contents: Contents): Outcome {
    return this.#whileOpen(id, () => this.#price(id, contents));
  }

  complete(id: string, { payment }: CheckoutCompleteRequest): Outcome {
    return this.#whileOpen(id, (checkout) => {
      if (!payment.instruments?.length) {
        const content = "Add a payment instrument.";
        return {
          ...checkout,
          messages: [{ type: "error", code: "missing", content, severity: "recoverable" }],
        };
      }
      const order = { id: `order-${id}`, permalink_url: `https://shop.example/orders/${id}` };
      return this.#save({ ...checkout, status: "completed", order });
    });
  }

  cancel(id: string): Outcome {
    return this.#whileOpen(id, (checkout) => this.#save({ ...checkout, status: "canceled" }));
  }

  #whileOpen(id: string, change: (checkout: Checkout) => Outcome): Outcome {
    const checkout = this.#checkouts.get(id);
    return checkout?.status === "ready_for_complete" ? change(checkout) : this.get(id);
  }

  #price(id: string, contents: Contents): Outcome {
    const lines: Checkout["line_items"] = [];
    for (const [index, { item, quantity }] of contents.line_items.entries()) {
      const product = PRODUCTS.get(item.id);
      if (!product) {
        const path = `$.line_items[${index}]`;
        return businessError({
          code: "item_unavailable",
          path,
          content: "We do not sell this.",
          severity: "unrecoverable",
        });
      }
      lines.push({
        id: `line-${index}`,
        item: { id: item.id, ...product },
        quantity,
        totals: totalsOf(product.price * quantity),
      });
    }
    return this.#save({
      ucp: { version: "2026-08-25", payment_handlers: {} },
      id,
      status: "ready_for_complete",
      currency: "USD",
      line_items: lines,
      discounts: { codes: contents.discounts?.codes ?? [], applied: [] },
      totals: totalsOf(lines.reduce((sum, { item, quantity }) => sum + item.price * quantity, 0)),
      links: [],
    });
  }

  #save(checkout: Checkout): Checkout {
    this.#checkouts.set(checkout.id, checkout);
    return checkout;
  }
}
