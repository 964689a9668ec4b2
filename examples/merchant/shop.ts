import {
  type Business,
  type BusinessOptions,
  businessError,
  type Context,
  createBusiness,
} from "@ucp/server";
import type { OrderResponse } from "@ucp/types/2026-08-25";
import { discount } from "@ucp/validators/2026-08-25";
import { type Checkout, orderOf, PRODUCTS, price } from "./pricing.js";

type Settings = Omit<BusinessOptions, "capabilities" | "extensions">;

const notFound = () =>
  businessError({ code: "not_found", content: "No such id.", severity: "unrecoverable" });
const withError = (checkout: Checkout, code: string, content: string): Checkout => ({
  ...checkout,
  messages: [{ type: "error", code, content, severity: "recoverable" }],
});

/** A tea shop that keeps everything in memory. */
export function createShop(settings: Settings): Business {
  const checkouts = new Map<string, Checkout>();
  const orders = new Map<string, Omit<OrderResponse, "ucp">>();
  // Each platform sees only what it made.
  const keyOf = (id: string, { platform }: Context): string => `${platform.profileUrl} ${id}`;

  function save(result: ReturnType<typeof price>, context: Context) {
    if ("id" in result) checkouts.set(keyOf(result.id, context), result);
    return result;
  }

  function whileOpen<Result>(id: string, context: Context, change: (checkout: Checkout) => Result) {
    const checkout = checkouts.get(keyOf(id, context));
    if (!checkout) return notFound();
    if (checkout.status === "ready_for_complete") return change(checkout);
    return businessError({ code: "closed", content: `It is ${checkout.status}.`, severity: "unrecoverable" });
  }

  const business = createBusiness({
    ...settings,
    extensions: [discount],
    paymentHandlers: { "example.shop.test_cards": [{ id: "test", version: "2026-08-25" }] },
    capabilities: {
      "dev.ucp.shopping.catalog.search": {
        searchCatalog: ({ query = "" }) => ({
          products: PRODUCTS.filter(({ title }) => title.toLowerCase().includes(query.toLowerCase())),
        }),
      },
      "dev.ucp.shopping.checkout": {
        createCheckout: (body, context) => save(price(crypto.randomUUID(), body), context),
        getCheckout: (id, context) => checkouts.get(keyOf(id, context)) ?? notFound(),
        updateCheckout: (id, body, context) => whileOpen(id, context, () => save(price(id, body), context)),
        cancelCheckout: (id, context) =>
          whileOpen(id, context, (open) => save({ ...open, status: "canceled" }, context)),
        completeCheckout: (id, { payment }, context) =>
          whileOpen(id, context, (open) => {
            // A real shop charges the instrument here, and gives its provider context.idempotencyKey.
            if (!payment.instruments?.length) return withError(open, "missing", "Add a payment instrument.");
            const order = orderOf(open, settings.url);
            orders.set(keyOf(order.id, context), order);
            if (settings.keys) {
              business.sendOrderEvent(order, { platform: context.platform.profileUrl }).catch(console.error);
            }
            const confirmation = { id: order.id, permalink_url: order.permalink_url };
            return save({ ...open, status: "completed", order: confirmation }, context);
          }),
      },
      "dev.ucp.shopping.order": {
        getOrder: (id, context) => orders.get(keyOf(id, context)) ?? notFound(),
      },
    },
  });
  return business;
}
