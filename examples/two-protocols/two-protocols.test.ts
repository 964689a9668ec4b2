import { connect } from "@ucp/client";
import { checkoutSessionWithOrder } from "@ucp/validators/acp/2026-04-17";
import { expect, test } from "vitest";
import { createTwoProtocolShop } from "./shop.js";

const url = "http://localhost:8787";
const shop = createTwoProtocolShop(url, new Map([["key", "agent"]]));
const discounts = { codes: ["SPRING"] };
const credential = { type: "spt", token: "spt_1" };

async function buyOverUcp(transport) {
  const fetch = (target, init) => shop.fetch(new Request(target, init));
  const client = await connect(url, { profileUrl: `${url}/.well-known/ucp`, transport, fetch });
  const created = await client.createCheckout({
    line_items: [{ item: { id: "tea" }, quantity: 2 }],
    discounts,
  });
  const instruments = [{ id: "card", handler_id: "test", type: "card", credential }];
  return (await client.completeCheckout(created.value.id, { payment: { instruments } })).value;
}

async function buyOverAcp() {
  const headers = {
    authorization: "Bearer key",
    "api-version": "2026-04-17",
    "idempotency-key": "1",
    "content-type": "application/json",
  };
  const post = async (path, body) => {
    const init = { method: "POST", headers, body: JSON.stringify(body) };
    return (await shop.fetch(new Request(`${url}/acp/checkout_sessions${path}`, init))).json();
  };
  const { id } = await post("", {
    currency: "usd",
    capabilities: {},
    line_items: [{ id: "tea", quantity: 2 }],
    discounts,
  });
  return post(`/${id}/complete`, {
    payment_data: { handler_id: "test", instrument: { type: "card", credential } },
  });
}

test("the same tea costs the same over UCP REST, UCP MCP and ACP", async () => {
  const bought = [await buyOverUcp("rest"), await buyOverUcp("mcp"), await buyOverAcp()];
  const bills = bought.map(({ status, totals }) => [
    status,
    ...totals.map(({ type, amount }) => `${type} ${Math.abs(amount)}`),
  ]);
  expect(bills).toEqual(Array(3).fill(["completed", "subtotal 1800", "discount 180", "total 1620"]));
  expect(checkoutSessionWithOrder.validate(bought[2]).issues).toBeUndefined();
});
