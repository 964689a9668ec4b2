import {
  cartResponse,
  checkoutCompleteRequest,
  checkoutCreateRequest,
  checkoutResponse,
  orderResponse,
} from "@ucp/validators/2026-04-08";
import { expect, test } from "vitest";
import {
  cart,
  checkout,
  lineItem,
  order,
  summary,
  totals,
} from "../../../protocol/src/payloads.test-util.js";
import { checkWeightedItems, settleWeight, weightedItems } from "./weighted-items.js";

const V = "2026-04-08";
const measure = (value: unknown) => ({ measured_quantity: { value, unit: "kg", type: "weight" } });
const tomatoes = {
  id: "li_2",
  item: { id: "tomato", title: "Tomatoes", price: 600 },
  quantity: 1,
  measured_quantity: { value: 2, unit: "kg", type: "weight" },
  price_measurement: { unit: "kg", reference_value: 1 },
  quantity_status: "estimated" as const,
  totals: totals({ subtotal: 600, total: 600 }),
};
const ordered = { ...tomatoes, quantity: { total: 1, fulfilled: 0 }, status: "processing" };
const weighing = { adjustmentId: "adj_1", occurredAt: "2026-03-09T14:30:00Z" };

test.each([
  [measure(0.75), true],
  [{ measured_quantity: { value: 1.5, unit: "gal", type: "volume" } }, true],
  [{ measured_quantity: { value: 3.2, unit: "m", type: "length" }, quantity_status: "actual" }, true],
  [measure("2"), false],
  [measure(-1), false],
  [{ quantity_status: "guessed" }, false],
  [{ price_measurement: { unit: "kg", reference_value: 0 } }, false],
  [{ quantity: 1.5 }, false],
])("a line with %j is valid: %s", (change, valid) => {
  expect(
    checkoutResponse.with(weightedItems).is(checkout(V, { line_items: [{ ...tomatoes, ...change }] })),
  ).toBe(valid);
});

test("counted and measured lines mix, and pass whole through cart, checkout and order, with the extension or without", () => {
  const line_items = [lineItem(), tomatoes];
  const steps = [
    [cartResponse, cart(V, { line_items })],
    [checkoutCreateRequest, { line_items: [{ item: { id: "tomato" }, quantity: 1, ...measure(2) }] }],
    [checkoutResponse, checkout(V, { line_items })],
    [checkoutCompleteRequest, { payment: {} }],
    [orderResponse, order(V, { line_items: [...order(V).line_items, ordered] })],
  ] as const;
  for (const [validator, payload] of steps) {
    expect(validator.with(weightedItems).parse(structuredClone(payload))).toEqual(payload);
    expect([validator.is(payload), checkWeightedItems(payload)]).toEqual([true, []]);
  }
});

test.each([
  [measure(1.0005), "measure_invalid line_items/0/measured_quantity/value"],
  [{ quantity: 2 }, "measured_line_counted line_items/0/quantity"],
  [{ totals: totals({ subtotal: 300 }) }, "line_subtotal_mismatch line_items/0/totals/0/amount"],
])("a line with %j breaks a rule", (change, issue) => {
  expect(summary(checkWeightedItems({ line_items: [{ ...tomatoes, ...change }] }))).toEqual([issue]);
});

test.each([
  [2.2, 660, 60],
  [1.8, 540, -60],
  [1.005, 302, -298],
  [2, 600, undefined],
])("weighed at %d kg, the line costs %d and the order is adjusted by %s", (value, price, difference) => {
  const result = settleWeight(ordered, { ...weighing, value });
  if (!result.ok) return expect.unreachable();
  const { line, adjustment } = result;
  expect(line).toMatchObject({
    item: { price },
    ...measure(value),
    quantity_status: "actual",
    totals: totals({ subtotal: price, total: price }),
  });
  expect(adjustment?.totals[0]?.amount).toBe(difference);
  const settled = order(V, { line_items: [line], adjustments: adjustment ? [adjustment] : [] });
  expect([orderResponse.with(weightedItems).is(settled), checkWeightedItems(settled)]).toEqual([true, []]);
  expect(ordered.item.price).toBe(600);
});

test("a known rate avoids the rounding of the estimate", () => {
  const saffron = { ...tomatoes, measured_quantity: { value: 0.001, unit: "kg" }, item: { price: 1 } };
  expect(settleWeight(saffron, { ...weighing, value: 1, pricePerUnit: 1249 })).toMatchObject({
    line: { item: { price: 1249 } },
  });
});

test.each([
  [{ quantity_status: "actual" as const }, { value: 1 }, "not_estimated"],
  [{}, { value: Number.NaN }, "measure_invalid"],
  [{ measured_quantity: { value: 0, unit: "kg" } }, { value: 1 }, "measure_invalid"],
  [{}, { value: 1, pricePerUnit: -1 }, "price_invalid"],
])("%j cannot be settled at %j", (change, actual, code) => {
  expect(settleWeight({ ...tomatoes, ...change }, { ...weighing, ...actual })).toMatchObject({
    ok: false,
    issues: [{ code }],
  });
});
