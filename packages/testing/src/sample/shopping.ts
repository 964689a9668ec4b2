import { type Hints, type Things, Whole } from "./hint.js";
import type { Good, Scene } from "./scene.js";

const HANDLER = { name: "com.example.card_vault", id: "card_vault" };
const AUGUST = "2026-08-25";

const lineIds = ({ goods }: Scene): string[] => goods.map((_, index) => `li_${index + 1}`);

/** `settle` works these out, once the overrides are in. */
const totals = (amount: number): Hints[] => ["subtotal", "total"].map((type) => ({ type, amount }));

function item({ origin }: Scene, { slug, title, price }: Good): Hints {
  return { id: `${slug}-1`, title, price, image_url: `${origin}/images/${slug}.jpg` };
}

function lineItem(scene: Scene, good: Good, index: number): Hints {
  const quantity = scene.random.pick([1, 1, 1, 2, 3]);
  return { id: `li_${index + 1}`, item: item(scene, good), quantity, totals: totals(good.price * quantity) };
}

function envelope({ version, capabilities }: Scene, paysHere: boolean): Hints {
  const byName = Object.fromEntries(capabilities.map(({ name, ...entry }) => [name, [entry]]));
  return {
    version,
    capabilities: version < "2026-01-23" ? capabilities : byName,
    payment_handlers: paysHere ? { [HANDLER.name]: [{ id: HANDLER.id, version }] } : undefined,
  };
}

export const ucpOf = (scene: Scene): Hints => envelope(scene, false);

function instrument(scene: Scene): Hints {
  const { random, isRequest, address } = scene;
  const card = { brand: random.pick(["visa", "mastercard"]), last_digits: random.digits(4) };
  return {
    id: "card_1",
    handler_id: HANDLER.id,
    type: "card",
    selected: true,
    ...card,
    display: new Whole(card),
    billing_address: random.maybe(address),
    credential: isRequest ? new Whole({ type: "token", token: random.id("tok") }) : undefined,
  };
}

function shippingOption(scene: Scene, title: string, cents: number, days: number): Hints {
  return {
    id: title.toLowerCase(),
    title: `${title} shipping`,
    carrier: "Parcel Post",
    earliest_fulfillment_time: scene.time(24 * days),
    latest_fulfillment_time: scene.time(24 * (days + 2)),
    totals: [{ type: "total", amount: scene.price(cents) }],
  };
}

function shipping(scene: Scene): Hints {
  const line_item_ids = lineIds(scene);
  const options = [shippingOption(scene, "Standard", 600, 4), shippingOption(scene, "Express", 1500, 1)];
  const selected_option_id = scene.random.pick(["standard", "express"]);
  return {
    id: "method_1",
    type: "shipping",
    line_item_ids,
    destinations: [{ id: "home", type: "shipping_address", ...scene.address }],
    selected_destination_id: "home",
    groups: [{ id: "package_1", line_item_ids, options, selected_option_id }],
  };
}

function consent({ random, version }: Scene): Hints {
  const granted = random.chance(0.5);
  if (version < AUGUST) return { marketing: granted, analytics: true };
  return { "dev.ucp.consent.marketing": { granted, source: "platform", description: "Offers by email" } };
}

export function loyalty({ shop, random, isRequest }: Scene): Hints | undefined {
  const membership = { id: random.id("member"), name: `${shop} Club`, provisional: false };
  const tiers = [{ id: "gold", name: "Gold", benefits: [{ id: "returns", description: "Free returns" }] }];
  return isRequest ? undefined : { "com.example.club": { ...membership, tiers } };
}

export const context = ({ market }: Scene): Hints => ({ ...market.locality, language: market.language });

function basket(scene: Scene, kind: string): Hints {
  const { random, origin, market } = scene;
  const id = random.id(kind);
  const percent = random.pick([10, 15, 20]);
  const code = `${random.pick(["WELCOME", "AUTUMN", "SAVE"])}${percent}`;
  const line_items = scene.goods.map((good, index) => lineItem(scene, good, index));
  const allocations = line_items.map((_, index) => ({ path: `$.line_items[${index}]`, amount: 0 }));
  const applied = { code, title: `${percent}% off`, amount: 0, method: "each", allocations };
  return {
    id,
    line_items,
    buyer: { ...scene.buyer, consent: consent(scene) },
    context: random.maybe(context(scene)),
    currency: market.currency,
    totals: totals(0),
    discounts: { codes: [code], applied: scene.isRequest ? undefined : [applied] },
    loyalty: loyalty(scene),
    links: ["privacy_policy", "terms_of_service"].map((type) => ({ type, url: `${origin}/${type}` })),
    continue_url: `${origin}/${kind}/${id}`,
    expires_at: scene.time(6),
  };
}

function orderConfirmation({ random, origin }: Scene): Hints {
  const id = random.id("order");
  return { id, label: `#${random.integer(1001, 9999)}`, permalink_url: `${origin}/orders/${id}` };
}

function state(scene: Scene): Hints {
  const problem = { type: "error", code: "missing", path: "$.buyer.email", severity: "recoverable" };
  const review = { type: "error", code: "high_value_order", severity: "requires_buyer_review" };
  const { email: _, ...unreachable } = scene.buyer;
  const states: Hints[] = [
    { status: "ready_for_complete" },
    { status: "ready_for_complete" },
    {
      status: "incomplete",
      buyer: { ...unreachable, consent: consent(scene) },
      messages: [{ ...problem, content: "An email address is needed." }],
    },
    { status: "requires_escalation", messages: [{ ...review, content: "Please review this order." }] },
    { status: "completed", order: orderConfirmation(scene), continue_url: undefined },
    { status: "canceled", continue_url: undefined },
    { status: "complete_in_progress" },
  ];
  const drawn = scene.random.pick(states);
  return states.find(({ status }) => status === scene.asked.status) ?? drawn;
}

function paymentTerm(): Hints {
  const schedule = { id: "now", type: "immediate", description: { plain: "Due today" }, amount: 0 };
  return { id: "in_full", title: "Pay in full", schedules: [schedule] };
}

function checkout(scene: Scene): Hints {
  const { random, version, isRequest } = scene;
  const card = instrument(scene);
  const site = "https://example.com/card-vault";
  const handler = { ...HANDLER, version, spec: site, config_schema: `${site}/config.json`, config: {} };
  const signed = (parts: number[]): string => parts.map((length) => random.text(length)).join(".");
  return {
    ucp: envelope(scene, true),
    ...basket(scene, "checkout"),
    fulfillment: { methods: [shipping(scene)] },
    payment: {
      handlers: [{ ...handler, instrument_schemas: [`${site}/card.json`] }],
      instruments: [card],
      selected_instrument_id: card.id,
      terms: [paymentTerm()],
      selected_term_id: "in_full",
    },
    ap2: isRequest
      ? { checkout_mandate: signed([36, 120, 86]), merchant_authorization: undefined }
      : { merchant_authorization: signed([36, 0, 86]), checkout_mandate: undefined },
    actions: undefined,
    ...(!isRequest && state(scene)),
  };
}

function order(scene: Scene): Hints {
  const { random, goods, address } = scene;
  const isShipped = random.chance(0.5);
  const line_items = goods.map((good, index) => {
    const line = lineItem(scene, good, index);
    const total = line.quantity as number;
    const quantity = { original: total, total, fulfilled: isShipped ? total : 0 };
    return { ...line, id: line.id, quantity, status: isShipped ? "fulfilled" : "processing" };
  });
  const parcel = line_items.map(({ id, quantity }) => ({ id, quantity: quantity.total }));
  const tracking_number = random.digits(12);
  const tracking = { tracking_number, tracking_url: `https://parcel-post.example/${tracking_number}` };
  const shipped = {
    id: "event_1",
    occurred_at: scene.time(-5),
    type: "shipped",
    line_items: parcel,
    ...tracking,
  };
  return {
    ucp: ucpOf(scene),
    ...orderConfirmation(scene),
    checkout_id: random.id("checkout"),
    line_items,
    fulfillment: {
      expectations: [{ id: "parcel_1", line_items: parcel, method_type: "shipping", destination: address }],
      events: isShipped ? [shipped] : [],
    },
    currency: scene.market.currency,
    totals: totals(0),
    payment: { accepted_term: paymentTerm() },
  };
}

export const SHOPPING: Things = {
  Checkout: checkout,
  Cart: (scene) => ({ ucp: ucpOf(scene), ...basket(scene, "cart") }),
  Order: order,
  OrderConfirmation: orderConfirmation,
  LineItem: (scene) => lineItem(scene, scene.goods[0], 0),
  Item: (scene) => item(scene, scene.goods[0]),
  Buyer: ({ buyer }) => buyer,
  PostalAddress: ({ address }) => address,
  Context: context,
  PaymentInstrument: instrument,
  FulfillmentMethod: shipping,
  FulfillmentOption: (scene) => shippingOption(scene, "Standard", 600, 4),
  ErrorResponse: ({ version }) => ({
    ucp: { version, status: "error" },
    messages: [
      { type: "error", code: "out_of_stock", content: "It is sold out.", severity: "unrecoverable" },
    ],
  }),
};
