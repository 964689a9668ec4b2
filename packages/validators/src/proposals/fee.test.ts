import { toErrorMessages } from "@ucp/protocol/messages/error-response";
import { cartCreateRequest, cartResponse, checkoutResponse, discount } from "@ucp/validators/2026-04-08";
import { expect, test } from "vitest";
import { cart, checkout, summary } from "../../../protocol/src/payloads.test-util.js";
import { checkFeeRequest, checkFees, fee } from "./fee.js";

const V = "2026-04-08";
const service = { id: "f1", title: "Service", amount: 300, fee_type: "service" };
const charged = (applied: object[], ...amounts: number[]) => ({
  fees: { applied },
  totals: [
    { type: "subtotal", amount: 5000 },
    ...amounts.map((amount) => ({ type: "fee", amount })),
    { type: "total", amount: 5300 },
  ],
});

test.each([
  [{}, true],
  [
    {
      fee_type: "new_kind",
      taxable: true,
      waivable: true,
      description: "Why",
      allocations: [{ path: "$", amount: 300 }],
    },
    true,
  ],
  [{ amount: 0 }, false],
  [{ amount: 1.5 }, false],
  [{ fee_type: undefined }, false],
  [{ id: undefined }, false],
  [{ unknown: 1 }, false],
  [{ allocations: [{ amount: 300 }] }, false],
])("a fee with %j is valid on a checkout and a cart: %s", (change, valid) => {
  const fields = JSON.parse(JSON.stringify(charged([{ ...service, ...change }], 300)));
  expect(checkoutResponse.with(discount, fee).is(checkout(V, fields))).toBe(valid);
  expect(cartResponse.with(fee).is(cart(V, fields))).toBe(valid);
});

test.each([
  ["an aggregated total", charged([service, { ...service, id: "f2" }], 600), []],
  ["a waived fee", charged([]), []],
  ["a total above the fees", charged([service], 301), ["fee_total_too_high totals/1/amount"]],
  [
    "a total with no fees behind it",
    { ...charged([], 300), fees: undefined },
    ["fee_total_too_high totals/1/amount"],
  ],
  ["a total below the fees", charged([service], 299), ["fee_total_too_low totals/1/amount"]],
  ["no total", charged([service]), ["fee_total_too_low totals"]],
  ["two totals", charged([service], 100, 200), ["fee_total_repeated totals/2"]],
  ["a repeated id", charged([service, service], 600), ["fee_repeated fees/applied/1/id"]],
  [
    "a bad allocation",
    charged([{ ...service, allocations: [{ path: "/a" }] }], 300),
    ["path_invalid fees/applied/0/allocations/0/path"],
  ],
])("%s", (_, fields, expected) => expect(summary(checkFees(checkout(V, fields)))).toEqual(expected));

test("fees from a platform are refused, not ignored", () => {
  const request = { line_items: [] };
  expect([cartCreateRequest.with(fee).is(request), checkFeeRequest(request)]).toEqual([true, []]);
  expect(toErrorMessages(checkFeeRequest({ ...request, fees: {} }))).toMatchObject([
    { code: "readonly_field_not_allowed", path: "$.fees" },
  ]);
});
