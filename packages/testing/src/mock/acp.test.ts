import { checkoutSession, webhookEvent } from "@ucp/validators/acp/2026-04-17";
import { expect, test, vi } from "vitest";
import { createMock } from "../index.js";

const address = {
  name: "Ada Byron",
  line_one: "1 Quay",
  city: "Cork",
  state: "",
  postal_code: "T12",
  country: "IE",
};
const paying = (token) => ({
  payment_data: {
    handler_id: "mock_payment_handler",
    instrument: { type: "card", credential: { type: "spt", token } },
  },
});

function agentOf(mock, token = "mock_api_key") {
  return async (path, body) => {
    const headers = {
      authorization: `Bearer ${token}`,
      "api-version": "2026-04-17",
      "content-type": "application/json",
    };
    const init = {
      method: "POST",
      headers: { ...headers, "idempotency-key": crypto.randomUUID() },
      body: JSON.stringify(body),
    };
    const response = await mock.fetch(`${mock.url}/acp/checkout_sessions${path}`, init);
    const answer = await response.json();
    if (response.ok) expect(checkoutSession.validate(answer).issues).toBeUndefined();
    return answer;
  };
}

test.each(["2026-08-25", "2026-04-08"])(
  "an ACP agent has a teapot shipped by the mock of %s",
  async (release) => {
    const events = [];
    const fetch = async (_, { body }) => {
      events.push(webhookEvent.validate(await new Response(body).json()).value);
      return new Response(null, { status: 200 });
    };
    const mock = await createMock({ release, fetch, webhookUrl: "https://agent.example/orders" });
    const post = agentOf(mock);
    const created = await post("", {
      currency: "usd",
      line_items: [{ id: "teapot", quantity: 2 }],
      discounts: { codes: ["TEAPOT20", "NOPE"] },
    });
    expect(created).toMatchObject({
      status: "not_ready_for_payment",
      discounts: { applied: [{ amount: 1520 }], rejected: [{ code: "NOPE" }] },
    });
    expect(created.messages).toContainEqual(
      expect.objectContaining({ code: "missing", param: "$.fulfillment_details.address" }),
    );

    const at = `/${created.id}`;
    await post(at, { fulfillment_details: { email: "ada@example.com", address } });
    const selected_fulfillment_options = [
      { type: "shipping", option_id: "express", item_ids: [created.line_items[0].id] },
    ];
    const ready = await post(at, { selected_fulfillment_options });
    expect(ready).toMatchObject({
      status: "ready_for_payment",
      fulfillment_details: { address },
      selected_fulfillment_options,
    });
    expect(ready.totals.map(({ type, amount }) => `${type} ${amount}`)).toEqual(
      expect.arrayContaining([
        "items_base_amount 7600",
        "items_discount 1520",
        "subtotal 6080",
        "fulfillment 1500",
      ]),
    );

    expect(await post(`${at}/complete`, paying("fail_token"))).toMatchObject({ code: "payment_declined" });
    const paid = await post(`${at}/complete`, {
      ...paying("success_token"),
      buyer: { email: "ada@example.com", first_name: "Ada" },
    });
    expect(paid).toMatchObject({ status: "completed", totals: ready.totals, buyer: { first_name: "Ada" } });
    expect(mock.ship(paid.order.id)).toBe(true);
    await vi.waitFor(() => expect(events).toHaveLength(2));
    expect(events).toMatchObject([
      { type: "order_create", data: { status: "confirmed", totals: ready.totals } },
      { type: "order_update", data: { status: "shipped", fulfillments: [{ destination: address }] } },
    ]);
    await mock.close();
  },
);

test("the mock names its key, and wants a signature when it is strict", async () => {
  const body = { currency: "usd", line_items: [{ id: "tea" }] };
  expect((await agentOf(await createMock(), "guess")("", body)).message).toContain("mock_api_key");
  expect((await agentOf(await createMock({ strict: true }))("", body)).code).toBe("invalid_signature");
});
