import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shippedFolder } from "@ucp/core";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { checkoutResponse, discount, fulfillment } from "@ucp/validators";
import { expect, onTestFinished, test } from "vitest";
import { invalidSample, sample } from "../index.js";
import { Sampler } from "./sample.js";
import { modelOf } from "./subject.js";

const SEEDS = Array.from({ length: 30 }, (_, seed) => seed);
const EXTENDED = { with: ["discount", "fulfillment"] };
const validator = checkoutResponse.with(discount, fulfillment);
const amountOf = ({ totals }, type) => totals.find((entry) => entry.type === type)?.amount;

test("a seed gives one payload, and another seed another", () => {
  expect(sample("checkout", { seed: 5 })).toEqual(sample("CheckoutResponse", { seed: 5 }));
  expect(new Set(SEEDS.map((seed) => sample("cart", { seed }).id)).size).toBe(SEEDS.length);
  expect(sample("cart", { seed: 2 ** 32 + 1 })).not.toEqual(sample("cart", { seed: 1 }));
});

test("checkouts are valid, keep the rules, and use their extensions", () => {
  const statuses = new Set();
  for (const seed of SEEDS) {
    const checkout = sample("CheckoutResponse", { seed, ...EXTENDED });
    expect(validator.validate(checkout).issues).toBeUndefined();
    expect(checkResponseRules(checkout)).toEqual([]);
    expect(amountOf(checkout, "items_discount")).toBe(-checkout.discounts.applied[0].amount);
    expect(amountOf(checkout, "fulfillment")).toBeGreaterThan(0);
    expect("order" in checkout).toBe(checkout.status === "completed");
    statuses.add(checkout.status);
  }
  expect(statuses.size).toBeGreaterThan(3);
});

test("a request has only what its operation takes", () => {
  const request = sample("checkout-create-request");
  expect(Object.keys(request.line_items[0].item)).toEqual(["id"]);
  expect(request).not.toHaveProperty("totals");
  expect(request).not.toHaveProperty("discounts");
});

test.each(["2026-01-11", "2026-08-25"])("every type of %s has a sample", (release) => {
  const model = modelOf({ release });
  for (const name of model.definitions.keys()) expect(new Sampler(model, name, {}).valid({})).toBeDefined();
});

test("an invalid sample fails once, at its label, and the kinds vary", () => {
  const codes = new Set();
  for (const seed of SEEDS) {
    const { payload, mistake } = invalidSample("CheckoutResponse", { seed, ...EXTENDED });
    expect(validator.validate(payload).issues).toMatchObject([{ path: mistake.path, code: mistake.code }]);
    codes.add(mistake.code);
  }
  expect([...codes]).toEqual(expect.arrayContaining(["required", "type", "enum", "format", "minimum"]));
});

test("the rest of a fixture follows its overrides", () => {
  const set = {
    "line_items[0].item.price": 2500,
    "$.line_items[0].quantity": 3,
    "signals['dev.ucp.buyer_ip']": "203.0.113.9",
    currency: "JPY",
    status: "completed",
    expires_at: undefined,
  };
  const checkout = sample("checkout", { set, ...EXTENDED });
  expect(amountOf(checkout.line_items[0], "subtotal")).toBe(7500);
  expect(checkResponseRules(checkout)).toEqual([]);
  expect(checkout.signals).toEqual({ "dev.ucp.buyer_ip": "203.0.113.9" });
  expect(checkout.fulfillment.methods[0].destinations[0].address_country).toBe("JP");
  expect(checkout.order.id).toMatch(/^order_/);
  expect(checkout).not.toHaveProperty("expires_at");
});

test.each([
  ["chekout_response", {}, 'Did you mean "CheckoutResponse"?'],
  ["checkout", { with: ["discont"] }, 'Did you mean "discount"?'],
  ["checkout", { set: { status: "paid" } }, "$.status"],
  ["checkout", { set: { "line_items[9].quantity": 1 } }, "nothing at $.line_items[9]"],
  ["checkout", { set: { "line_items[*].quantity": 1 } }, "names no single place"],
  ["checkout", { seed: 1.5 }, "1.5 is no seed"],
])("%s with %j is refused", (type, options, words) => {
  expect(() => sample(type, options)).toThrow(words);
});

test("a vendor's fields are filled by their names and constraints", () => {
  const folder = mkdtempSync(join(tmpdir(), "ucp-sample-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const properties = {
    recipient_email: { type: "string" },
    ribbon: { type: "string", pattern: "^R-[0-9]{3}$" },
    bows: { type: "integer", minimum: 100, maximum: 105 },
    inner: { $ref: "#/$defs/wrap" },
  };
  const checkout = { $ref: "https://ucp.dev/2026-08-25/schemas/shopping/checkout.json" };
  const schema = {
    $id: "https://example.com/gift.json",
    name: "com.example.gift",
    version: "2026-09-01",
    $defs: {
      wrap: { type: "object", required: ["recipient_email", "ribbon", "bows"], properties },
      "dev.ucp.shopping.checkout": { allOf: [checkout, { properties: { wrap: { $ref: "#/$defs/wrap" } } }] },
    },
  };
  writeFileSync(join(folder, "gift.json"), JSON.stringify(schema));
  const { wrap, ucp } = sample("checkout", { extensions: [folder] });
  expect(wrap.recipient_email).toMatch(/^\w+\.\w+@example\.com$/);
  expect(wrap.ribbon).toMatch(/^R-\d{3}$/);
  expect(wrap.bows).toBeGreaterThanOrEqual(100);
  expect(ucp.capabilities["com.example.gift"]).toEqual([{ version: "2026-09-01" }]);
});

test("a proposal applies as any extension does", () => {
  expect(sample("checkout", { extensions: [join(shippedFolder(), "proposals/fee")] })).toHaveProperty("fees");
});
