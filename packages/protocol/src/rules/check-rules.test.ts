import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkConstraints } from "../constraints/check-constraints.js";
import {
  CHECKOUT,
  checkout,
  envelope,
  lineItem,
  order,
  paying,
  product,
  summary,
  totals,
} from "../payloads.test-util.js";
import { negotiate } from "../profiles/negotiate.js";
import { RELEASES } from "../versions/releases.js";
import { checkRequestRules, checkResponseRules } from "./check-rules.js";

const [JANUARY, , APRIL, AUGUST] = RELEASES;
const review = { type: "error", code: "x", content: "", severity: "requires_buyer_review" };
const escalated = {
  status: "requires_escalation",
  continue_url: "https://shop.example/c",
  messages: [review],
};
const split = (...amounts: number[]) => amounts.map((amount) => ({ path: "$.line_items[0]", amount }));
const withLines = (...amounts: number[]) => ({
  totals: [
    { type: "subtotal", amount: 5, lines: split(...amounts) },
    { type: "total", amount: 5 },
  ],
});
const discounted = (...amounts: number[]) => ({
  discounts: { applied: [{ amount: 5, allocations: split(...amounts) }] },
});
const rolledUp = (amount: number) => ({
  discounts: {},
  line_items: [{ totals: totals({ items_discount: amount }) }],
  totals: totals({ items_discount: -5 }),
});
const weighed = (subtotal: number) => ({
  line_items: [
    lineItem({
      item: { price: 799, quantity_unit: { scale: 2 } },
      quantity: 150,
      totals: totals({ subtotal }),
    }),
  ],
});
const terms = (selected_term_id: string, amount = 5400, ...more: object[]) => ({
  payment: { selected_term_id, terms: [{ id: "now", schedules: [{ amount }] }, ...more] },
});
const shipping = (id: string) => ({
  fulfillment: { methods: [{ selected_destination_id: id, destinations: [{ id: "home" }] }] },
});
const unitPriced = (currency: string, unit: string) => ({
  product: product({}, { unit_price: { currency, measure: { unit: "LTR" }, reference: { unit } } }),
});
const found = product({}, { inputs: [{ id: "sku_1" }] });
const ordered = (status: string) =>
  order(AUGUST, { line_items: [{ quantity: { total: 2, fulfilled: 1 }, status }] });

describe("responses", () => {
  test.each([
    ["totals_mismatch totals/2/amount", JANUARY, {}, { totals: totals({ subtotal: 5, tax: 1, total: 7 }) }],
    ["total_lines_mismatch totals/0/lines", APRIL, withLines(7, -2), withLines(2, 2)],
    ["allocations_mismatch discounts/applied/0/allocations", JANUARY, discounted(2, 3), discounted(2)],
    ["items_discount_mismatch totals/0/amount", APRIL, rolledUp(-5), rolledUp(-4)],
    ["line_subtotal_mismatch line_items/0/totals/0/amount", AUGUST, weighed(1199), weighed(1200)],
    ["continue_url_missing continue_url", JANUARY, escalated, { ...escalated, continue_url: undefined }],
    ["continue_url_not_https continue_url", APRIL, escalated, { continue_url: "http://shop.example/c" }],
    ["escalation_message_missing messages", APRIL, escalated, { ...escalated, messages: [] }],
    [
      "order_before_completion order",
      AUGUST,
      { status: "completed", order: {} },
      { status: "complete_in_progress", order: {} },
    ],
    [
      "destination_not_listed fulfillment/methods/0/selected_destination_id",
      AUGUST,
      shipping("home"),
      shipping("work"),
    ],
    [
      "display_id_unverified loyalty/a.b/display_id",
      AUGUST,
      { loyalty: { "a.b": { provisional: false, display_id: "1" } } },
      { loyalty: { "a.b": { provisional: true, display_id: "1" } } },
    ],
    ["line_status_mismatch line_items/0/status", JANUARY, ordered("partial"), ordered("fulfilled")],
    [
      "handler_not_advertised payment/instruments/0/handler_id",
      JANUARY,
      paying({}),
      paying({ handler_id: "other" }),
    ],
    ["term_not_selected payment/selected_term_id", AUGUST, terms("now"), terms("later")],
    ["schedules_mismatch payment/terms/0/schedules", AUGUST, terms("now"), terms("now", 1)],
    [
      "term_repeated payment/terms/1/id",
      AUGUST,
      terms("now", 5400, { id: "later" }),
      terms("now", 5400, { id: "now" }),
    ],
    [
      "cursor_missing pagination/cursor",
      APRIL,
      { pagination: { has_next_page: false } },
      { pagination: { has_next_page: true } },
    ],
    [
      "product_repeated products/1/id",
      APRIL,
      { products: [product(), product()] },
      { products: [found, found] },
    ],
    [
      "unit_price_mismatch product/variants/0/unit_price/currency",
      AUGUST,
      unitPriced("USD", "LTR"),
      unitPriced("EUR", "LTR"),
    ],
    [
      "unit_price_mismatch product/variants/0/unit_price/reference/unit",
      AUGUST,
      unitPriced("USD", "LTR"),
      unitPriced("USD", "MLT"),
    ],
    [
      "path_invalid messages/0/path",
      JANUARY,
      { messages: [{ path: "$.buyer" }] },
      { messages: [{ path: "/buyer" }] },
    ],
    [
      "path_invalid policies/0/applies_to/0",
      AUGUST,
      { policies: [{ applies_to: ["$.*"] }] },
      { policies: [{ applies_to: ["*"] }] },
    ],
    [
      "ucp_member_reserved buyer/ucp",
      AUGUST,
      { buyer: { ucp: { newer: 1 } }, attribution: { ucp: "ad" } },
      { buyer: { ucp: "x" } },
    ],
    ["ucp_member_nested buyer/ucp/ucp", AUGUST, { buyer: { ucp: {} } }, { buyer: { ucp: { ucp: {} } } }],
    [
      "map_order_invalid buyer/ucp/map_order/m",
      AUGUST,
      { buyer: { m: {}, ucp: { map_order: { m: [] } } } },
      { buyer: { ucp: { map_order: { m: "a" } } } },
    ],
    [
      "map_order_unusable buyer/ucp/map_order/m/1",
      AUGUST,
      { buyer: { m: { a: 1 }, ucp: { map_order: { m: ["a"] } } } },
      { buyer: { m: { a: 1 }, ucp: { map_order: { m: ["a", "a"] } } } },
    ],
    [
      "request_constraints_invalid buyer/ucp/request_constraints",
      AUGUST,
      { buyer: { ucp: { request_constraints: {} } } },
      { buyer: { ucp: { request_constraints: { required: [] } } } },
    ],
  ])("%s, from %s", (issue, since, good, bad) => {
    for (const version of RELEASES) {
      const issuesOf = (more: object) => summary(checkResponseRules(checkout(version, more), { version }));
      expect(issuesOf(good)).toEqual([]);
      expect(issuesOf(bad)).toEqual(version >= since ? [issue] : []);
    }
  });

  test("the payload's own version decides whether a discount is signed", () => {
    const discount = (amount: number) => ({ totals: totals({ subtotal: 10, discount: amount, total: 7 }) });
    expect(checkResponseRules(checkout("2026-01-23", discount(3)))).toEqual([]);
    expect(checkResponseRules(checkout(APRIL, discount(-3)))).toEqual([]);
    expect(checkResponseRules(checkout(APRIL, discount(3)))).toHaveLength(1);
  });

  test("sums stay exact at the edge of the integer range", () => {
    const most = Number.MAX_SAFE_INTEGER;
    expect(
      checkResponseRules({ totals: totals({ subtotal: most, tax: 2, discount: -2, total: most }) }),
    ).toEqual([]);
  });

  test("an available instrument's constraints need a path", () => {
    const available_instruments = [{ type: "card", ucp: { request_constraints: { required: ["a"] } } }];
    const [issue] = checkResponseRules({ ucp: envelope(AUGUST, [], { available_instruments }) });
    expect([issue?.code, issue?.path.at(-1)]).toEqual(["request_constraints_invalid", "path"]);
  });
});

describe("requests", () => {
  const issuesOf = (operation: string, request: object, previous?: object) =>
    summary(checkRequestRules(request, { operation, previous }));

  test.each([
    [{ query: "kettle" }, true],
    [{ filters: { categories: ["a"] } }, true],
    [{ like_image: "https://example.com/a.png" }, true],
    [{ filters: {}, context: {}, pagination: { limit: 5 } }, false],
  ])("the search %j has an input: %s", (request, has) => {
    expect(issuesOf("search_catalog", request)).toEqual(has ? [] : ["search_input_missing"]);
    expect(issuesOf("search_locations", request)).toEqual([]);
  });

  test("an option is selected once", () => {
    expect(issuesOf("get_product", { selected: [{ name: "Size" }, { name: "Size" }] })).toEqual([
      "option_repeated selected/1/name",
    ]);
  });

  test("one instrument completes a checkout, unless split payments are active", () => {
    const splitting = checkout(AUGUST, {
      ucp: envelope(AUGUST, [CHECKOUT, "dev.ucp.common.payment.split_payments"]),
    });
    expect(issuesOf("complete_checkout", paying({}, {}), checkout(AUGUST))).toEqual([
      "payment_failed payment/instruments",
    ]);
    expect(issuesOf("complete_checkout", paying({}, {}), splitting)).toEqual([]);
    expect(issuesOf("complete_checkout", paying({}, {}), checkout(APRIL))).toEqual([]);
  });

  test("2026-01-11 keeps handlers and the paying instrument elsewhere", () => {
    const previous = { ucp: { version: JANUARY }, payment: { handlers: [{ id: "wallet" }] } };
    expect(issuesOf("complete_checkout", { payment_data: { handler_id: "wallet" } }, previous)).toEqual([]);
    expect(issuesOf("complete_checkout", { payment_data: { handler_id: "x" } }, previous)).toEqual([
      "handler_not_advertised payment_data/handler_id",
    ]);
  });

  test("members of ucp that apply only to responses are ignored", () => {
    expect(issuesOf("create_checkout", { buyer: { ucp: { map_order: 1 } }, context: { ucp: 1 } })).toEqual([
      "ucp_member_reserved context/ucp",
    ]);
  });
});

describe("any input", () => {
  test("never throws", () => {
    const key = fc.constantFrom(
      ..."ucp version capabilities payment_handlers available_instruments constraints request_constraints map_order payment payment_data instruments terms totals type amount line_items path properties extends __proto__".split(
        " ",
      ),
    );
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(null, 1, 0.5, "total", "$", AUGUST),
        fc.array(tie("json"), { maxLength: 2 }),
        fc.dictionary(key, tie("json"), { minKeys: 3 }),
      ),
    }));
    const property = fc.property(json, json, (one, other) => {
      expect(checkResponseRules(one)).toBeInstanceOf(Array);
      expect(checkRequestRules(one, { operation: "complete_checkout", previous: other })).toBeInstanceOf(
        Array,
      );
      expect(checkConstraints(one, other).issues).toBeInstanceOf(Array);
      expect(negotiate(one, other)).toHaveProperty("ok");
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  test("a payload nested 100,000 deep is walked, and issues are capped", () => {
    let deep: object = { ucp: 1 };
    for (let level = 0; level < 100_000; level++) deep = { next: deep };
    expect(checkResponseRules(deep)[0]?.path).toHaveLength(100_001);
    expect(checkResponseRules({ messages: Array(500).fill({ path: "x" }) })).toHaveLength(100);
  });
});
