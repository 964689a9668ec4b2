export const CHECKOUT = "dev.ucp.shopping.checkout";

export function totals(amounts: Record<string, number>) {
  return Object.entries(amounts).map(([type, amount]) => ({ type, amount }));
}

export function lineItem(more: object = {}) {
  return {
    id: "li_1",
    item: { id: "sku_1", title: "Kettle", price: 2500 },
    quantity: 2,
    totals: totals({ subtotal: 5000, total: 5000 }),
    ...more,
  };
}

export function envelope(version: string, capabilities: string[], handler: object = {}) {
  return {
    version,
    capabilities: Object.fromEntries(capabilities.map((name) => [name, [{ version }]])),
    payment_handlers: { "com.example.wallet": [{ id: "wallet", version, ...handler }] },
  };
}

/** A response that is valid, and keeps every rule, from 2026-01-23 on. */
export function checkout(version: string, more: object = {}) {
  return {
    ucp: envelope(version, [CHECKOUT]),
    id: "chk_1",
    status: "incomplete",
    currency: "USD",
    line_items: [lineItem()],
    totals: totals({ subtotal: 5000, tax: 400, total: 5400 }),
    links: [],
    ...more,
  };
}

export function cart(version: string, more: object = {}) {
  const { status: _, ...rest } = checkout(version, {
    ucp: envelope(version, ["dev.ucp.shopping.cart"]),
    ...more,
  });
  return rest;
}

export function order(version: string, more: object = {}) {
  return {
    ucp: envelope(version, ["dev.ucp.shopping.order"]),
    id: "ord_1",
    checkout_id: "chk_1",
    permalink_url: "https://shop.example/orders/1",
    line_items: [lineItem({ quantity: { total: 2, fulfilled: 0 }, status: "processing" })],
    fulfillment: {},
    currency: "USD",
    totals: totals({ subtotal: 5000, total: 5000 }),
    ...more,
  };
}

export function product(more: object = {}, variant: object = {}) {
  const price = { amount: 2500, currency: "USD" };
  const description = { plain: "Boils water." };
  return {
    id: "prod_1",
    title: "Kettle",
    description,
    price_range: { min: price, max: price },
    variants: [{ id: "sku_1", title: "Steel", description, price, ...variant }],
    ...more,
  };
}

export function paying(...instruments: object[]) {
  return {
    payment: {
      instruments: instruments.map((one) => ({ id: "pi_1", handler_id: "wallet", type: "card", ...one })),
    },
  };
}

/** Each issue as "code at/its/path". */
export function summary(issues: readonly { code: string; path: readonly unknown[] }[] = []) {
  return issues.map(({ code, path }) => `${code} ${path.join("/")}`.trim());
}
