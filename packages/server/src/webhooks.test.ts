import { rest as aprilRest } from "@ucp/validators/2026-04-08/services";
import { rest as augustRest } from "@ucp/validators/2026-08-25/services";
import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { verifyMessage } from "@ucp/wire/signatures/verify";
import { afterEach, expect, test, vi } from "vitest";
import { APRIL, AUGUST, CHECKOUT, HOOK, ORDER, order, platformProfile, shop } from "./shop.test-util.js";

const { privateKey, publicKey } = await generateKeyPair();

/** A shop whose platform answers its webhook with each of these in turn. */
function shopWith(replies, hosted = {}) {
  const received = [];
  const receive = async (request) => {
    const { method, url, headers } = request;
    received.push({ method, url, headers, body: await request.text(), at: Date.now() });
    const reply = replies.shift();
    if (reply instanceof Error) throw reply;
    return new Response(null, typeof reply === "number" ? { status: reply } : reply);
  };
  return { ...shop({ keys: [privateKey], hosted: { [HOOK]: receive, ...hosted } }), received };
}

afterEach(() => vi.useRealTimers());

test.each([
  ["2026-08-25", AUGUST, augustRest],
  ["2026-04-08", APRIL, aprilRest],
])("an event goes to the profile's webhook_url, signed and in %s", async (version, platform, service) => {
  const { business, received } = shopWith([200]);
  const delivery = await business.sendOrderEvent(order("7"), { platform, occurredAt: new Date(5000) });
  const [message] = received;
  expect(delivery).toEqual({ ok: true, status: 200, attempts: 1, id: message.headers.get("webhook-id") });
  expect(message.headers.get("signature-input")).toContain('"idempotency-key"');
  expect(await verifyMessage(message, [publicKey])).toMatchObject({ ok: true });
  const checked = service.validateRequest("order_event_webhook", {
    ...message,
    body: JSON.parse(message.body),
  });
  expect(checked.value).toMatchObject({
    headers: { "webhook-timestamp": 5, "ucp-agent": 'profile="https://shop.example/.well-known/ucp"' },
    body: { id: "7", ucp: { version, capabilities: { [ORDER]: [{ version }] } } },
  });
});

test("retries send the same event, and wait as long as they are asked to", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  const { business, received } = shopWith([
    new Error("reset"),
    { status: 429, headers: { "retry-after": "90" } },
    204,
  ]);
  const changing = order("7");
  const sent = business.sendOrderEvent(changing, { platform: AUGUST });
  changing.id = "8";
  for (const count of [1, 2, 3]) {
    await vi.waitFor(() => expect(received).toHaveLength(count));
    await new Promise(setImmediate);
    if (count < 3) await vi.advanceTimersToNextTimerAsync();
  }
  expect(await sent).toMatchObject({ ok: true, attempts: 3 });
  expect(new Set(received.map(({ headers, body }) => headers.get("webhook-id") + body)).size).toBe(1);
  expect(JSON.parse(received[2].body).id).toBe("7");
  expect(received[2].at - received[1].at).toBeGreaterThanOrEqual(90_000);
});

test.each([
  [[500, 500, 500, 200], {}, { code: "refused", status: 500, attempts: 3 }],
  [[410], {}, { code: "refused", status: 410, attempts: 1 }],
  [[{ status: 307, headers: { location: AUGUST } }], {}, { code: "redirected", attempts: 1 }],
  [[], { url: "http://localhost/hook" }, { code: "unsafe_url", attempts: 1 }],
  [[], { platform: APRIL }, { code: "not_subscribed", attempts: 1 }],
  [[], { signal: AbortSignal.abort() }, { code: "aborted", attempts: 0 }],
])("a delivery that fails says why: %#", async (replies, options, wanted) => {
  const { business } = shopWith(replies, { [APRIL]: platformProfile("2026-04-08", [CHECKOUT]) });
  const delivery = await business.sendOrderEvent(order("7"), {
    platform: AUGUST,
    retryDelaysMs: [1, 1],
    ...options,
  });
  expect(delivery).toMatchObject({ ok: false, ...wanted });
});

test("the business's own mistakes are thrown", async () => {
  await expect(shop().business.sendOrderEvent(order("7"), { platform: AUGUST })).rejects.toThrow(/"keys"/);
  const { business, received } = shopWith([200]);
  await expect(business.sendOrderEvent({ id: "7" }, { platform: AUGUST })).rejects.toThrow(/checkout_id/);
  expect(received).toEqual([]);
});
