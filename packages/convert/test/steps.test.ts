import { toJsonPath } from "@ucp/protocol/json-path/format";
import { expect, test } from "vitest";
import { convert } from "../src/index.js";

const [OLD, NEW] = ["2026-04-08", "2026-08-25"];
const SAME = Symbol("the input");

const consent = (value) => ({ buyer: { consent: value } });
const marketing = (decision) => consent({ "dev.ucp.consent.marketing": decision });
const yes = { granted: true, source: "platform" };
const no = { granted: false, source: "platform" };
const method = (value) => ({ fulfillment: { methods: [value] } });
const option = (description) => method({ type: "shipping", groups: [{ options: [{ description }] }] });
const price = (measure, reference) => ({
  product: { variants: [{ unit_price: { amount: 5, measure, reference } }] },
});
const noPrice = { product: { variants: [{}] } };
const kg = (value, more) => ({ value, unit: "kg", ...more });
const steps = (value, scale) => kg(value, { display_text: "kg", ...(scale && { scale }) });
const offer = (constraints) => ({
  ucp: { payment_handlers: { "com.example.pay": [{ available_instruments: [{ constraints }] }] } },
});
const declared = (capabilities) => ({ ucp: { capabilities } });
const config = (value) => declared({ "dev.ucp.shopping.fulfillment": [{ schema: "s", config: value }] });
const key = { kid: "k", kty: "OKP", crv: "Ed25519", x: "x" };
const policies = [{ type: "com.example.returns", description: { plain: "30 days" } }];

function run(from, to, body, input) {
  const [operation, direction] = body.split(" ");
  const result = convert(input, { from, to, operation, direction });
  const ends = (result.losses ?? result.issues).map(({ path }) =>
    toJsonPath(path.slice(-1)).replace(/^\$\.?/, ""),
  );
  return result.ok ? { value: result.value, lost: ends } : { refused: ends };
}

test.each([
  [
    "flags",
    "create_checkout request",
    consent({ marketing: true, sale_of_data: false }),
    consent({ "dev.ucp.consent.marketing": yes, "dev.ucp.consent.sale_or_sharing": no }),
  ],
  [
    "a flag in a response",
    "get_checkout",
    consent({ marketing: false }),
    marketing({ ...no, description: "Marketing" }),
  ],
  [
    "a message about a flag",
    "get_cart",
    { messages: [{ path: "$.buyer.consent.marketing" }] },
    { messages: [{ path: "$.buyer.consent['dev.ucp.consent.marketing']" }] },
  ],
  [
    "an address",
    "get_checkout",
    method({ type: "shipping", destinations: [{ id: "a" }] }),
    method({ type: "shipping", destinations: [{ id: "a", type: "shipping_address" }] }),
  ],
  ["a description", "get_checkout", option("Friday"), option({ plain: "Friday" })],
  [
    "a decimal that multiplying would round",
    "get_product",
    price(kg(4.35), kg(100)),
    price(steps(435, 2), steps(100)),
  ],
  ["a tiny measure", "get_product", price(kg(1e-7), kg(1)), price(steps(1, 7), steps(1))],
  ["brands", "get_checkout", offer({ brands: ["jcb"] }), offer({ properties: { brand: { enum: ["jcb"] } } })],
  [
    "settings",
    "profile",
    config({ allows_multi_destination: { pickup: true }, allows_method_combinations: [["pickup"]] }),
    config({ multi_destination: [{ method: "pickup" }], method_combinations: [["pickup"]] }),
  ],
  ["keys", "profile", { signing_keys: [key] }, { keys: [key] }],
  [
    "a renamed capability, its address and its extension",
    "profile",
    declared({
      "dev.ucp.shopping.ap2_mandate": [
        { version: OLD, schema: `https://ucp.dev/${OLD}/schemas/shopping/ap2_mandate.json` },
      ],
      "com.example.x": [{ version: OLD, schema: "s", extends: ["dev.ucp.shopping.ap2_mandate"] }],
    }),
    declared({
      "dev.ucp.common.payment.ap2_mandate": [
        { version: NEW, schema: `https://ucp.dev/${NEW}/schemas/common/payment_ap2_mandate.json` },
      ],
      "com.example.x": [{ version: OLD, schema: "s", extends: ["dev.ucp.common.payment.ap2_mandate"] }],
    }),
  ],
  [
    "a binding",
    "tokenize request",
    { binding: { checkout_id: "c", identity: { access_token: "t" } } },
    { binding: { type: "dev.ucp.shopping.checkout", id: "c" }, identity: { access_token: "t" } },
  ],
  [
    "a mandate",
    "complete_checkout request",
    { ap2: { checkout_mandate: "a.b.c" } },
    { ap2: { checkout_mandate: "a.b.c" } },
  ],
  [
    "a webhook",
    "order_event_webhook request",
    offer({ brands: ["jcb"] }),
    offer({ properties: { brand: { enum: ["jcb"] } } }),
  ],
])("%s goes both ways with no loss", (_, body, older, newer) => {
  expect(run(OLD, NEW, body, older)).toEqual({ value: newer, lost: [] });
  expect(run(NEW, OLD, body, newer)).toEqual({ value: older, lost: [] });
});

test.each([
  [
    "consent to a sale does not grow to cover sharing",
    "create_checkout request",
    consent({ sale_of_data: true }),
    consent({}),
    ["sale_of_data"],
  ],
  [
    "ignored consent does not come into force",
    "complete_checkout request",
    consent({ marketing: true }),
    { buyer: {} },
    ["consent"],
  ],
  [
    "a selected store stays selected",
    "update_checkout request",
    method({ type: "pickup", selected_destination_id: "s", destinations: [{ name: "S" }] }),
    method({ type: "pickup", selected_destination_id: "s" }),
    ["destinations"],
  ],
  [
    "addresses show a method's type",
    "update_checkout request",
    method({ destinations: [{ postal_code: "1" }] }),
    method({ type: "shipping", destinations: [{ postal_code: "1" }] }),
    ["destinations"],
  ],
  ["a measure is not rounded", "get_product", price(kg(0.1 + 0.2), kg(1)), noPrice, ["unit_price"]],
  [
    "two units are not compared",
    "get_product",
    price(kg(1), { value: 1, unit: "g" }),
    noPrice,
    ["unit_price"],
  ],
  ["early policies stay", "get_cart", { policies }, SAME, []],
  ["a vendor's policies of another form go", "get_cart", { policies: "see site" }, {}, ["policies"]],
  ["signing_keys outranks early keys", "profile", { signing_keys: [], keys: [key] }, { keys: [] }, ["keys"]],
])("forward, %s", (_, body, input, value, lost) => {
  expect(run(OLD, NEW, body, input)).toEqual({ value: value === SAME ? input : value, lost });
});

test.each([
  [
    "a refused segment refuses the flag",
    "update_checkout request",
    marketing({ ...yes, segments: { "a.b": no } }),
    consent({ marketing: false }),
    ["granted", "segments"],
  ],
  [
    "a granted segment does not grant the flag",
    "update_checkout request",
    marketing({ ...no, segments: { "a.b": yes } }),
    consent({ marketing: false }),
    ["segments"],
  ],
  [
    "a default is not the buyer's consent",
    "update_checkout request",
    marketing({ granted: true, source: "business" }),
    consent({}),
    ["['dev.ucp.consent.marketing']"],
  ],
  [
    "markup is not text",
    "get_checkout",
    option({ html: "<b>x</b>" }),
    method({ type: "shipping", groups: [{ options: [{}] }] }),
    ["description"],
  ],
  ["a fractional reference goes", "get_product", price(steps(1), steps(5, 1)), noPrice, ["unit_price"]],
  [
    "a measure with too many digits goes",
    "get_product",
    price(steps(9007199254740989, 15), steps(1)),
    noPrice,
    ["unit_price"],
  ],
  [
    "trailing zeros are reported",
    "get_product",
    price(steps(150, 2), steps(1)),
    price(kg(1.5), kg(1)),
    ["scale"],
  ],
  [
    "a permission with conditions is not granted",
    "profile",
    config({ multi_destination: [{ method: "shipping", max: 2 }] }),
    config({ allows_multi_destination: {} }),
    ["[0]"],
  ],
  [
    "an orphaned extension does not become a root",
    "profile",
    declared({ "dev.ucp.shopping.buyer_consent": [{ extends: "dev.ucp.shopping.cart" }] }),
    declared({}),
    ["['dev.ucp.shopping.buyer_consent']"],
  ],
  ["a revoked key stays revoked", "profile", { signing_keys: [key] }, {}, ["signing_keys"]],
  [
    "a card number keeps its kind",
    "detokenize",
    { type: "pan", number: "4" },
    { type: "card", card_number_type: "fpan", number: "4" },
    ["type"],
  ],
  [
    "request constraints stay",
    "get_cart",
    { line_items: [{ ucp: { request_constraints: { required: ["id"] } } }] },
    SAME,
    [],
  ],
])("backward, %s", (_, body, input, value, lost) => {
  expect(run(NEW, OLD, body, input)).toEqual({ value: value === SAME ? input : value, lost });
});

test.each([
  [
    OLD,
    "a signed checkout",
    "get_checkout",
    { ap2: { merchant_authorization: "a..b" } },
    "merchant_authorization",
  ],
  [OLD, "a handler's own constraint", "profile", offer({ brands: ["jcb"], max: 5 }), "max"],
  [OLD, "an opt-out with no new name", "create_checkout request", consent({ sms: false }), "sms"],
  [
    OLD,
    "a store chosen by name",
    "update_checkout request",
    method({ type: "pickup", destinations: [{ name: "S" }] }),
    "destinations",
  ],
  [
    OLD,
    "a method of no known type",
    "update_checkout request",
    method({ destinations: [{ id: "d" }] }),
    "type",
  ],
  [OLD, "a private key", "profile", { signing_keys: [{ ...key, d: "secret" }] }, "d"],
  [OLD, "an amount out of range", "get_order", { totals: [{ amount: -(2 ** 53) }] }, "amount"],
  [
    NEW,
    "a weighed item",
    "get_order",
    { line_items: [{ item: { quantity_unit: { unit: "KGM" } } }] },
    "quantity_unit",
  ],
  [
    NEW,
    "a wider expression",
    "profile",
    offer({ properties: { brand: { enum: ["jcb"] }, tier: { const: 1 } } }),
    "constraints",
  ],
  [NEW, "an opt-out at completion", "complete_checkout request", marketing(no), "consent"],
  [NEW, "a cart update with no id", "update_cart request", { line_items: [] }, "id"],
  [NEW, "a new type of method", "create_checkout request", method({ type: "curbside" }), "type"],
  [
    NEW,
    "a split payment",
    "complete_checkout request",
    { payment: { instruments: [{ amount: 5 }] } },
    "amount",
  ],
  [NEW, "a pending action", "get_checkout", { actions: { "a.b": [{ id: "1" }] } }, "['a.b']"],
  [
    NEW,
    "a filter that would be ignored",
    "search_catalog request",
    { filters: { methods: ["pickup"] } },
    "methods",
  ],
  [
    NEW,
    "a token bound to a cart",
    "tokenize request",
    { binding: { type: "dev.ucp.shopping.cart", id: "c" } },
    "type",
  ],
])("from %s, %s is refused", (from, _, body, input, end) => {
  expect(run(from, from === OLD ? NEW : OLD, body, input)).toEqual({ refused: [end] });
});
