import { buildModel, loadSchemas, refTo, shippedFolder } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DISCOUNT, FULFILLMENT } from "../src/acp/acp-step.js";
import { fromAcpRequest, toAcp } from "../src/acp/index.js";
import { acpParam } from "../src/acp/paths.js";
import { randomPayloads } from "./random-payload.test-util.js";
import { isShared, NEW, shapeOf } from "./shapes.test-util.js";

const RUNS = Number(process.env.UCP_RUNS ?? 60);
const acp = buildModel(loadSchemas({ source: `${shippedFolder()}/acp/2026-04-17` }));
function acpShape(name) {
  const schema = { $ref: refTo(name) };
  const lookup = (ref) => acp.lookup(ref);
  const { validate } = compileValidator(schema, lookup);
  return { schema, lookup, issuesOf: (value) => validate(value).issues ?? [] };
}

const seller = { extensions: new Set([DISCOUNT, FULFILLMENT]) };
const placesOf = (issues) => issues.map(({ path }) => path.join("."));
const bill = (...rows) => rows.map(([type, amount]) => ({ type, amount }));
const line = (id, item, quantity = 1) => ({
  id,
  item: { id: item, title: item, price: 500 },
  quantity,
  totals: [],
});
const option = (id, amount) => ({ id, title: id, totals: bill(["total", amount]) });
const home = {
  id: "d1",
  type: "shipping_address",
  first_name: "Ada",
  street_address: "1 Quay",
  address_country: "IE",
};
const shipping = {
  id: "m1",
  type: "shipping",
  line_item_ids: ["l1", "l2"],
  destinations: [home],
  selected_destination_id: "d1",
  groups: [
    {
      id: "g1",
      line_item_ids: ["l1", "l2"],
      options: [option("slow", 0), option("fast", 700)],
      selected_option_id: "slow",
    },
  ],
};
const checkout = (members) => ({
  ucp: { version: NEW, payment_handlers: {} },
  id: "c1",
  status: "incomplete",
  currency: "EUR",
  line_items: [line("l1", "tea", 3), line("l2", "pot")],
  totals: bill(["subtotal", 2000], ["total", 2000]),
  links: [],
  ...members,
});
const shipped = checkout({
  fulfillment: { methods: [shipping] },
  buyer: { email: "a@b.example", consent: {} },
});
const address = {
  name: "Ada Lovelace",
  line_one: "2 Mill",
  line_two: "",
  city: "Cork",
  state: "",
  country: "IE",
  postal_code: "T12",
};

describe("requests", () => {
  test("a create has its items, region, codes and address", () => {
    const request = {
      currency: "eur",
      line_items: [
        { id: "tea", quantity: 2 },
        { id: "pot", unit_amount: 1 },
      ],
      coupons: ["TEN"],
      fulfillment_details: { email: "a@b.example", phone_number: "1", address },
      order_notes: "Ring twice",
    };
    const { value, losses } = fromAcpRequest(request, seller);
    const place = {
      first_name: "Ada",
      last_name: "Lovelace",
      street_address: "2 Mill",
      address_locality: "Cork",
      postal_code: "T12",
    };
    const destination = {
      type: "shipping_address",
      id: "acp_address",
      ...place,
      address_country: "IE",
      phone_number: "1",
    };
    expect(value).toEqual({
      line_items: [
        { item: { id: "tea" }, quantity: 2 },
        { item: { id: "pot" }, quantity: 1 },
      ],
      context: { currency: "EUR" },
      buyer: { email: "a@b.example" },
      discounts: { codes: ["TEN"] },
      fulfillment: {
        methods: [{ type: "shipping", destinations: [destination], selected_destination_id: "acp_address" }],
      },
    });
    expect(placesOf(losses)).toEqual(["line_items.1.unit_amount", "order_notes"]);

    const bare = fromAcpRequest(request, {});
    expect(Object.keys(bare.value)).toEqual(["line_items", "context", "buyer"]);
    expect(bare.value.context).toEqual({ currency: "EUR", address_country: "IE", postal_code: "T12" });
    expect(placesOf(bare.losses)).toEqual(expect.arrayContaining(["fulfillment_details", "coupons"]));
  });

  test("an update keeps all that it does not name", () => {
    const { value } = fromAcpRequest(
      { line_items: [{ id: "cup" }, { id: "tea" }], buyer: { email: "c@d.example" } },
      seller,
      shipped,
    );
    expect(value.line_items).toEqual([
      { item: { id: "cup" }, quantity: 1 },
      { id: "l1", item: { id: "tea" }, quantity: 3 },
    ]);
    expect(value.buyer).toEqual({ email: "c@d.example", consent: {} });
    expect(value.fulfillment.methods).toMatchObject([
      { line_item_ids: ["l1"], destinations: [home], groups: [{ id: "g1", selected_option_id: "slow" }] },
    ]);
  });

  const choose = (option_id, ...item_ids) => ({ type: "shipping", option_id, item_ids });
  test.each([
    [["l1", "l2"], []],
    [["tea", "pot"], []],
    [["l1"], ["selected_fulfillment_options.0.item_ids"]],
  ])("an option is selected for %j", (ids, lost) => {
    const { value, losses } = fromAcpRequest(
      { selected_fulfillment_options: [choose("fast", ...ids)] },
      seller,
      shipped,
    );
    expect([value.fulfillment.methods[0].groups, placesOf(losses)]).toEqual([
      [{ id: "g1", selected_option_id: "fast" }],
      lost,
    ]);
  });

  const instrument = { type: "card", credential: { type: "spt", token: " spt_é ", allowance: { max: 1 } } };
  test("a credential is passed on as it came", () => {
    const { value } = fromAcpRequest(
      { payment_data: { handler_id: "h", instrument: { ...instrument, id: "saved" } } },
      seller,
    );
    expect(value.payment.instruments).toEqual([{ id: "h", handler_id: "h", selected: true, ...instrument }]);
    expect(value.payment.instruments[0].credential).toBe(instrument.credential);
  });

  test.each([
    [{ selected_fulfillment_options: [choose("drone", "l1")] }, "selected_fulfillment_options.0.option_id"],
    [
      { selected_fulfillment_options: [choose("fast", "l1"), choose("slow", "l2")] },
      "selected_fulfillment_options.1",
    ],
    [{ fulfillment_groups: [{ id: "g", item_ids: [], destination_type: "pickup" }] }, "fulfillment_groups.0"],
    [{ payment_data: { purchase_order_number: "7" } }, "payment_data"],
    [
      { payment_data: { handler_id: "h", instrument, payment_terms: "net_30" } },
      "payment_data.payment_terms",
    ],
    [{ payment_data: { handler_id: "other", instrument } }, "payment_data.handler_id"],
  ])("%j is refused", (request, place) => {
    expect(
      placesOf(fromAcpRequest(request, { ...seller, paymentHandlers: [{ id: "h" }] }, shipped).issues),
    ).toEqual([place]);
  });
});

describe("responses", () => {
  test("a shipped checkout has its address, offers and choice", () => {
    const { value, losses } = toAcp("checkout", { ...shipped, metadata: { vendor: true } });
    expect(value).toMatchObject({
      status: "not_ready_for_payment",
      currency: "eur",
      fulfillment_details: { address: { name: "Ada", line_one: "1 Quay", city: "", country: "IE" } },
      fulfillment_options: [
        { type: "shipping", id: "slow" },
        { id: "fast", totals: [{ amount: 700, display_text: "Total" }] },
      ],
      selected_fulfillment_options: [{ type: "shipping", option_id: "slow", item_ids: ["l1", "l2"] }],
    });
    expect([value.metadata, placesOf(losses)]).toEqual([undefined, ["buyer.consent", "metadata"]]);
  });

  test("a bill keeps its total, with ACP's signs and subtotal", () => {
    const totals = bill(
      ["subtotal", 2000],
      ["tax", 90],
      ["items_discount", -200],
      ["deposit", 25],
      ["points", -15],
      ["total", 1900],
    );
    const { value, losses } = toAcp("checkout", checkout({ totals }));
    expect(value.totals.map(({ type, amount }) => `${type} ${amount}`).join(", ")).toBe(
      "items_base_amount 2000, items_discount 200, subtotal 1800, tax 90, fee 25, discount 15, total 1900",
    );
    expect(placesOf(losses)).toEqual(["totals.3.type", "totals.4.type"]);
  });

  test("codes are applied or rejected, and messages keep their weight", () => {
    const { value, losses } = toAcp(
      "checkout",
      checkout({
        discounts: {
          codes: ["TEN", "OLD"],
          applied: [
            { code: "TEN", title: "Ten", amount: 10 },
            { title: "Sale", amount: 5 },
          ],
        },
        messages: [
          {
            type: "warning",
            code: "discount_code_expired",
            path: "$.discounts.codes[1]",
            content: "Too late",
          },
          { type: "error", code: "payment_failed", severity: "recoverable", content: "No" },
          {
            type: "error",
            code: "own",
            severity: "requires_buyer_review",
            content: "<b>Look</b>",
            content_type: "markdown",
          },
          { type: "warning", code: "allergens", presentation: "disclosure", content: "Nuts" },
        ],
      }),
    );
    expect(value.discounts).toMatchObject({
      applied: [{ id: "TEN", coupon: { id: "TEN", name: "Ten" }, amount: 10 }],
      rejected: [{ code: "OLD", reason: "discount_code_expired", message: "Too late" }],
    });
    expect(value.messages.slice(1)).toMatchObject([
      { code: "payment_declined", resolution: "recoverable" },
      { code: "intervention_required", content_type: "plain" },
      { type: "info", severity: "high", content: "Nuts" },
    ]);
    expect(placesOf(losses)).toContain("discounts.applied.1");
  });

  test.each([
    ["$.line_items[1].item.price", "$.line_items[1].unit_amount", true],
    ["$.line_items[?@.id=='l2'].quantity", "$.line_items[1].quantity", true],
    ["$['buyer'].email", "$.buyer.email", true],
    ["$.fulfillment.methods[0].destinations[2].address_locality", "$.fulfillment_details.address.city", true],
    [
      "$.payment.instruments[0].billing_address.postal_code",
      "$.payment_data.billing_address.postal_code",
      true,
    ],
    ["$.line_items[*].quantity", "$.line_items", false],
    ["$.buyer.consent", "$.buyer", false],
    ["$.loyalty", undefined, false],
    ["buyer", undefined, false],
  ])("the path %s is %s", (path, param, isExact) => {
    expect(acpParam(path, shipped)).toEqual({ param, isExact });
  });

  const weighed = {
    ...line("l1", "tea"),
    item: { id: "tea", title: "Tea", price: 1, quantity_unit: { unit: "GRM", display_text: "g" } },
  };
  const elsewhere = { ...shipping, destinations: [{ ...home, street_address: "9 Hill" }] };
  test.each([
    [{ line_items: [weighed] }, "line_items.0.item.quantity_unit"],
    [{ fulfillment: { methods: [shipping, elsewhere] } }, "fulfillment.methods.1.destinations.0"],
    [{ ap2: { merchant_authorization: "a..b" } }, "ap2"],
  ])("what would change its meaning is refused: %#", (members, place) => {
    expect(placesOf(toAcp("checkout", checkout(members)).issues)).toEqual([place]);
  });

  const parcel = [{ id: "l1", quantity: 2 }];
  const event = (type, day) => ({
    id: type,
    type,
    occurred_at: `2026-05-0${day}T00:00:00Z`,
    line_items: parcel,
    carrier: "Post",
  });
  const order = (status, events, members) => ({
    id: "o1",
    checkout_id: "c1",
    currency: "EUR",
    line_items: [{ ...line("l1", "tea"), quantity: { original: 3, total: 2, fulfilled: 0 }, status }],
    fulfillment: {
      expectations: [{ id: "e1", method_type: "shipping", destination: {}, line_items: parcel }],
      events,
    },
    ...members,
  });
  test.each([
    ["processing", [], "confirmed", "pending"],
    ["partial", [event("shipped", 1)], "processing", "shipped"],
    ["fulfilled", [event("shipped", 1)], "shipped", "shipped"],
    ["fulfilled", [event("delivered", 2), event("shipped", 1)], "completed", "delivered"],
    ["removed", [], "canceled", "pending"],
  ])("an order with a %s line: %#", (lineStatus, events, status, parcelStatus) => {
    expect(toAcp("order", order(lineStatus, events)).value).toMatchObject({
      status,
      line_items: [{ quantity: { ordered: 3, current: 2 } }],
      fulfillments: [{ id: "e1", status: parcelStatus }],
    });
  });

  test("a refund is a positive amount", () => {
    const refund = {
      id: "a1",
      type: "refund",
      line_items: [{ id: "l1", quantity: -1 }],
      totals: bill(["total", -500]),
    };
    expect(toAcp("order", order("processing", [], { adjustments: [refund] })).value.adjustments).toEqual([
      { id: "a1", type: "refund", line_items: [{ id: "l1", quantity: 1 }], amount: 500, currency: "eur" },
    ]);
  });
});

describe("any valid payload is refused or stays valid, and is not changed", () => {
  function check(from, to, convert) {
    const draws = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed: 18, numRuns: 20_011 });
    let at = 0;
    let converted = 0;
    const payloads = randomPayloads(from, NEW, () => draws[at++ % draws.length] / 2 ** 30);
    for (let run = 0; run < RUNS; run++) {
      const payload = payloads.next();
      if (!payload) continue;
      const copy = structuredClone(payload);
      const result = convert(payload);
      expect(payload).toEqual(copy);
      if (!result.ok) continue;
      converted++;
      expect(to.issuesOf(result.value), JSON.stringify(payload)).toEqual([]);
      for (const { path } of result.losses)
        expect(
          path.reduce((inner, step) => inner?.[step], payload),
          path.join(),
        ).toBeDefined();
      const totalOf = ({ totals }) => totals?.find(({ type }) => type === "total").amount;
      expect(totalOf(result.value)).toBe(totalOf(payload));
    }
    expect(converted).toBeGreaterThan(RUNS / 20);
  }

  test.each([
    ["checkout", "CheckoutSession"],
    ["order", "EventDataOrder"],
  ])("a UCP %s", (kind, name) => {
    check(shapeOf(NEW, `get_${kind}`, "response", isShared), acpShape(name), (payload) =>
      toAcp(kind, payload),
    );
  });

  test.each(["Create", "Update", "Complete"])("an ACP %s request", (verb) => {
    const target = shapeOf(NEW, `${verb.toLowerCase()}_checkout`, "request", isShared);
    const present = verb === "Update" ? shipped : undefined;
    check(acpShape(`CheckoutSession${verb}Request`), target, (payload) =>
      fromAcpRequest(payload, seller, present),
    );
  });
});
