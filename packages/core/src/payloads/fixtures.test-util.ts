export const RELEASE = "2026-04-08";
export const CHECKOUT = "dev.ucp.shopping.checkout";
export const GIFT = "com.example.gift";
export const GIFT_URL = "https://example.com/ucp/gift.json";

const totals = [
  { type: "subtotal", amount: 900 },
  { type: "total", amount: 900 },
];

/** A capability map from names and whatever their entries hold besides a version. */
export function listed(entries: Record<string, object>) {
  return Object.fromEntries(
    Object.entries(entries).map(([name, entry]) => [name, [{ version: RELEASE, ...entry }]]),
  );
}

export function checkout(members: object = {}, extensions: Record<string, object> = {}) {
  return {
    ucp: { version: RELEASE, capabilities: listed({ [CHECKOUT]: {}, ...extensions }), payment_handlers: {} },
    id: "chk_1",
    status: "incomplete",
    currency: "EUR",
    line_items: [{ id: "li_1", item: { id: "mug", title: "Mug", price: 900 }, quantity: 1, totals }],
    totals,
    links: [],
    ...members,
  };
}

export const CREATE_REQUEST = { line_items: [{ item: { id: "mug" }, quantity: 1 }] };
export const GIFT_ENTRY = { [GIFT]: { schema: GIFT_URL, extends: CHECKOUT } };

/** A vendor's extension that adds a field to the checkout and another to each of its line items. */
export function giftSchema(members: object = {}, note: object = { type: "string" }) {
  const addition = {
    properties: { gift_note: note, line_items: { items: { properties: { wrapped: { type: "boolean" } } } } },
  };
  return {
    $id: GIFT_URL,
    name: GIFT,
    $defs: { [CHECKOUT]: { allOf: [{ $ref: "https://ucp.dev/schemas/shopping/checkout.json" }, addition] } },
    ...members,
  };
}

export function profile(entries: Record<string, object>) {
  return { ucp: { version: RELEASE, services: {}, payment_handlers: {}, capabilities: listed(entries) } };
}
