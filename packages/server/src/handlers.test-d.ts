import { businessError, createBusiness, type Handlers, type WithoutUcp } from "@ucp/server";
import type { CheckoutResponse, OrderResponse } from "@ucp/types/2026-08-25";
import * as april from "@ucp/validators/2026-04-08/services";
import { discount, fulfillment } from "@ucp/validators/2026-08-25";

declare const checkout: WithoutUcp<CheckoutResponse>;
declare const order: OrderResponse;
declare const plain: Handlers["dev.ucp.shopping.checkout"];
const url = "https://shop.example";

export const business = createBusiness({
  url,
  extensions: [discount, fulfillment],
  authenticate: async (request: Request) =>
    request.headers.has("x-api-key") ? { id: "agent", tier: 2 } : undefined,
  capabilities: {
    "dev.ucp.shopping.checkout": {
      createCheckout(body, { principal }) {
        body.line_items[0]?.quantity satisfies number | undefined;
        body.fulfillment?.methods satisfies object[] | undefined;
        principal.tier satisfies number;
        // @ts-expect-error A create request has no status.
        body.status;
        return { ...checkout, discounts: { codes: body.discounts?.codes } };
      },
      getCheckout: async (id) =>
        id ? checkout : businessError({ code: "a", content: id, severity: "recoverable" }),
      updateCheckout: (id, body) => ({ ...checkout, id, buyer: body.buyer, status: "incomplete" }),
      completeCheckout: (_id, { payment }) => ({ ...checkout, payment, ucp: { payment_handlers: {} } }),
      // @ts-expect-error No checkout has this status.
      cancelCheckout: () => ({ ...checkout, status: "gone" }),
    },
    "dev.ucp.shopping.order": { getOrder: () => order },
    "dev.ucp.shopping.catalog.search": { searchCatalog: ({ query }) => ({ products: query ? [] : [] }) },
  },
});

business.sendOrderEvent(order, { platform: url });

createBusiness({
  url,
  capabilities: {
    // @ts-expect-error It lacks four handlers.
    "dev.ucp.shopping.checkout": { getCheckout: () => checkout },
  },
});

createBusiness({
  url,
  capabilities: {
    "dev.ucp.shopping.checkout": {
      ...plain,
      createCheckout(body, { principal }) {
        principal satisfies { id: string } | undefined;
        // @ts-expect-error The extension was not chosen.
        body.discounts;
        return checkout;
      },
    },
    // @ts-expect-error There is no such capability.
    "dev.ucp.shopping.orders": {},
  },
});

createBusiness({
  url,
  services: april,
  capabilities: {
    "dev.ucp.shopping.catalog.search": { searchCatalog: () => ({ products: [] }) },
    // @ts-expect-error 2026-04-08 has no locations.
    "dev.ucp.common.location.search": {},
  },
});
