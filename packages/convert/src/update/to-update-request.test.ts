import { expect, test } from "vitest";
import { toUpdateRequest } from "../index.js";

const address = { type: "shipping_address", id: "home", postal_code: "0150" };
const checkout = {
  ucp: { version: "2026-08-25" },
  id: "c1",
  status: "incomplete",
  totals: [],
  line_items: [
    {
      id: "l1",
      item: { id: "tea", title: "Tea", price: 5 },
      quantity: 2,
      ucp: { request_constraints: { required: ["id"] } },
    },
  ],
  buyer: { consent: { "a.b": { granted: true, source: "platform", description: "Mail" } } },
  attribution: { ucp: "yes" },
  discounts: { codes: ["TEN"], applied: [] },
  fulfillment: {
    methods: [
      {
        type: "shipping",
        destinations: [address],
        groups: [{ id: "g", options: [], selected_option_id: "fast" }],
      },
      { type: "pickup", destinations: [{ id: "s", name: "Store" }], selected_destination_id: "s" },
    ],
  },
  gift: { note: "Enjoy", price: 3 },
};

test("keeps what the platform may write, with extensions and vendors' members, in a copy", () => {
  const { value } = toUpdateRequest(checkout);
  expect(value).toEqual({
    line_items: [{ id: "l1", item: { id: "tea" }, quantity: 2 }],
    buyer: { consent: { "a.b": { granted: true, source: "platform" } } },
    attribution: { ucp: "yes" },
    discounts: { codes: ["TEN"] },
    fulfillment: {
      methods: [
        { type: "shipping", destinations: [address], groups: [{ id: "g", selected_option_id: "fast" }] },
        { type: "pickup", selected_destination_id: "s" },
      ],
    },
    gift: { note: "Enjoy", price: 3 },
  });
  expect(value.gift).not.toBe(checkout.gift);
});

test("follows a vendor's schemas, also where they refer to themselves", () => {
  const schemaWith = (members) => ({
    properties: { gift: { $ref: "#/$defs/gift" } },
    $defs: { gift: { properties: { note: {}, inner: { $ref: "#/$defs/gift" }, ...members } } },
  });
  const schemas = { response: schemaWith({ price: {} }), request: schemaWith({}) };
  expect(toUpdateRequest(checkout, { schemas }).value.gift).toEqual({ note: "Enjoy" });
});

test("a cart with a vendor's status is still a cart", () => {
  const ucp = { version: "2026-04-08", capabilities: { "dev.ucp.shopping.cart": [] } };
  expect(toUpdateRequest({ ucp, id: "c", status: "open", line_items: [] }).value.id).toBe("c");
});

test.each([
  [{ ucp: { version: "2026-08-25", status: "error" }, messages: [] }, "not_updatable"],
  [{ ...checkout, ucp: { version: "2026-01-23" } }, "version_unsupported"],
  [null, "not_updatable"],
])("refuses what it cannot update", (response, code) => {
  expect(toUpdateRequest(response).issues).toMatchObject([{ code }]);
});
