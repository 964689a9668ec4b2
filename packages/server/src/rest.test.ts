import { rest as aprilRest } from "@ucp/validators/2026-04-08/services";
import { ap2Mandate, buyerConsent, discount, loyalty } from "@ucp/validators/2026-08-25";
import { rest as augustRest } from "@ucp/validators/2026-08-25/services";
import { expect, test, vi } from "vitest";
import { ProtocolError } from "./index.js";
import {
  APRIL,
  AUGUST,
  CHECKOUT,
  checkout,
  DISCOUNT,
  ORDER,
  PAYMENT,
  platformProfile,
  requestTo,
  restRequest,
  shop,
  TEA,
} from "./shop.test-util.js";

const CREATE = ["POST", "/checkout-sessions"];
const OTHER = "https://agent.example/other";

test.each([
  ["2026-08-25", AUGUST, augustRest],
  ["2026-04-08", APRIL, aprilRest],
])("a platform on %s gets valid responses, with ucp filled in", async (version, profile, service) => {
  const { rest, fetch, handlers } = shop();
  const created = await rest(...CREATE, TEA, { profile });
  expect(created.status).toBe(201);
  expect(service.validateResponse("create_checkout", created).issues).toBeUndefined();
  expect(created.body.ucp).toEqual({
    version,
    status: "success",
    capabilities: { [CHECKOUT]: [{ version }], [DISCOUNT]: [{ version }] },
    payment_handlers: { "example.shop.cards": [{ id: "cards", version: "2026-01-01" }] },
  });
  const completed = await rest("POST", "/checkout-sessions/a%2Fb/complete", PAYMENT, { profile });
  expect([completed.status, completed.body.status]).toEqual([200, "completed"]);
  expect(handlers.completeCheckout).toHaveBeenCalledWith(
    "a/b",
    PAYMENT,
    expect.objectContaining({ version }),
  );
  const absent = await rest("GET", "/checkout-sessions/absent", undefined, { profile });
  expect(absent).toMatchObject({ status: 200, body: { ucp: { version, status: "error" } } });
  expect(service.validateResponse("get_checkout", absent).issues).toBeUndefined();
  expect(fetch).toHaveBeenCalledOnce();
});

test("a handler sees its own release, and the platform gets its own back", async () => {
  const names = [CHECKOUT, buyerConsent.name];
  const { rest, handlers } = shop({
    extensions: [buyerConsent],
    hosted: { [APRIL]: platformProfile("2026-04-08", names) },
    handlers: { createCheckout: vi.fn(({ buyer }) => ({ ...checkout("1"), buyer })) },
    checkResponses: false,
  });
  const buyer = { consent: { marketing: false } };
  const { body } = await rest(...CREATE, { ...TEA, buyer }, { profile: APRIL });
  expect(handlers.createCheckout.mock.calls[0][0].buyer.consent).toMatchObject({
    "dev.ucp.consent.marketing": { granted: false },
  });
  expect(body.buyer).toEqual(buyer);
});

test("what the operation omits never reaches the handler, and unknown members do", async () => {
  const { rest, handlers } = shop();
  const line = { item: { id: "tea", price: 1 }, quantity: 2 };
  await rest(...CREATE, { line_items: [line], status: "completed", "com.vendor.note": "hi" });
  expect(handlers.createCheckout.mock.calls[0][0]).toEqual({ ...TEA, "com.vendor.note": "hi" });
});

test("an extension that is not shared is not declared and not required, but its fields are checked", async () => {
  const { rest } = shop({
    extensions: [discount, ap2Mandate, loyalty],
    hosted: {
      [AUGUST]: platformProfile("2026-08-25", [CHECKOUT]),
      [OTHER]: platformProfile("2026-08-25", [CHECKOUT, ap2Mandate.name]),
    },
  });
  const complete = ["POST", "/checkout-sessions/1/complete", PAYMENT];
  expect(Object.keys((await rest(...complete)).body.ucp.capabilities)).toEqual([CHECKOUT]);
  expect((await rest(...complete, { profile: OTHER })).body.messages).toMatchObject([{ path: "$.ap2" }]);
  expect((await rest(...CREATE, { ...TEA, discounts: 5 })).status).toBe(400);
});

test.each([
  ["no UCP-Agent", { headers: { "ucp-agent": undefined } }, undefined, 400, "invalid_profile_url"],
  ["a bare URL", { headers: { "ucp-agent": AUGUST } }, undefined, 400, "invalid_profile_url"],
  ["a loopback URL", { profile: "http://localhost/ucp" }, undefined, 400, "invalid_profile_url"],
  ["a 404", { profile: OTHER }, undefined, 424, "profile_unreachable"],
  ["a redirect", { profile: OTHER }, () => Response.redirect(AUGUST), 424, "profile_unreachable"],
  ["a page", { profile: OTHER }, () => new Response("<html>"), 422, "profile_malformed"],
  ["no version", { profile: OTHER }, { ucp: {} }, 422, "profile_malformed"],
  ["no services", { profile: OTHER }, { ucp: { version: "2026-08-25" } }, 422, "profile_malformed"],
  ["an old release", { profile: OTHER }, platformProfile("2026-01-23"), 422, "version_unsupported"],
])("discovery fails on %s", async (_, options, hosted, status, code) => {
  const continueUrl = "https://shop.example/cart";
  const { rest, handlers, fetch } = shop({ hosted: { [OTHER]: hosted }, continueUrl });
  expect(await rest(...CREATE, TEA, options)).toMatchObject({
    status,
    body: { code, continue_url: continueUrl },
  });
  expect(handlers.createCheckout).not.toHaveBeenCalled();
  expect(fetch).toHaveBeenCalledTimes(options.profile === OTHER ? 1 : 0);
});

test("how a fetch failed is not told to the platform", async () => {
  const { rest } = shop({ hosted: { [OTHER]: () => Promise.reject(new Error("refused by db-7")) } });
  expect((await rest(...CREATE, TEA, { profile: OTHER })).text).not.toContain("db-7");
});

test.each([[[]], [[ORDER]]])("a platform with %j cannot use the checkout", async (names) => {
  const { rest } = shop({ hosted: { [AUGUST]: platformProfile("2026-08-25", names) } });
  const answer = await rest(...CREATE, TEA);
  expect(answer).toMatchObject({ status: 200, body: { messages: [{ code: "capabilities_incompatible" }] } });
  expect(augustRest.validateResponse("create_checkout", answer).issues).toBeUndefined();
});

test("a known platform is not fetched, and the hook can refuse the rest", async () => {
  const known = platformProfile("2026-04-08");
  const { rest, fetch } = shop({
    knownPlatform(url) {
      if (url !== OTHER) throw new ProtocolError("profile_not_trusted", "Register first.");
      return known;
    },
  });
  expect((await rest(...CREATE, TEA, { profile: OTHER })).body.ucp.version).toBe("2026-04-08");
  expect(await rest(...CREATE, TEA)).toMatchObject({ status: 403, body: { code: "profile_not_trusted" } });
  expect(fetch).not.toHaveBeenCalled();
});

test("only in development may a request name the business's own profile", async () => {
  const profile = "https://shop.example/.well-known/ucp";
  expect((await shop({ development: true }).rest(...CREATE, TEA, { profile })).status).toBe(201);
  expect((await shop().rest(...CREATE, TEA, { profile })).status).toBe(424);
});

test.each([
  [{ line_items: [{ item: {}, quantity: 1 }] }, {}, 400, "missing"],
  [undefined, {}, 400, "missing"],
  [TEA, { "idempotency-key": undefined }, 400, "missing"],
  ['{"line_items":', {}, 400, "invalid_json"],
  [TEA, { "content-type": "text/plain" }, 415, "unsupported_media_type"],
  [{ ...TEA, note: "x".repeat(500) }, {}, 413, "request_too_large"],
  [{ ...TEA, note: "x".repeat(500) }, { "content-length": "9" }, 413, "request_too_large"],
])("a bad request is refused before the handler: %#", async (body, headers, status, code) => {
  const { rest, handlers, exchanges } = shop({ maxBodyBytes: 400 });
  const answer = await rest(...CREATE, body, { headers });
  expect([answer.status, answer.body.code ?? answer.body.messages[0].code]).toEqual([status, code]);
  expect(exchanges).toMatchObject([{ transport: "rest", operation: "create_checkout", status, code }]);
  expect(handlers.createCheckout).not.toHaveBeenCalled();
});

test("other paths and methods are refused", async () => {
  const { send, rest, business } = shop();
  expect((await send(requestTo("GET", "/favicon.ico"))).status).toBe(404);
  expect((await rest("POST", "/carts", TEA)).status).toBe(404);
  const { status, headers } = await rest("DELETE", "/checkout-sessions/1");
  expect([status, headers.get("allow")]).toEqual([405, "GET, PUT"]);
  const paths = ["/ucp/checkout-sessions/1", "/ucp/mcp", "/.well-known/ucp", "/ucp/carts", "/ucpx/orders/1"];
  expect(paths.map(business.serves)).toEqual([true, true, true, false, false]);
});

test.each([
  ["throws", () => Promise.reject(new Error("password secret"))],
  ["returns nothing", () => {}],
  ["breaks the schema", () => ({ ...checkout("secret"), status: "secret" })],
  [
    "breaks a rule",
    () => ({ ...checkout("secret"), totals: [checkout().totals[0], { type: "total", amount: 1 }] }),
  ],
  ["returns what is not JSON", () => ({ ...checkout("secret"), big: 1n })],
])("a handler that %s gives a 500 that reveals nothing", async (_, createCheckout) => {
  const { rest, onError } = shop({ handlers: { createCheckout } });
  const { status, body } = await rest(...CREATE, TEA);
  expect(status).toBe(500);
  expect(body).toEqual({ code: "internal_error", content: "The business could not process this request." });
  expect(onError.mock.calls).toEqual([
    [expect.any(Error), expect.objectContaining({ operation: "create_checkout" })],
  ]);
});

test("a handler can refuse with a protocol error", async () => {
  const getCheckout = () => {
    throw new ProtocolError("rate_limited", "Slow down.", { retryAfter: 1.5 });
  };
  const { rest, onError } = shop({ handlers: { getCheckout } });
  const { status, headers, body } = await rest("GET", "/checkout-sessions/1");
  expect([status, headers.get("retry-after"), body.content]).toEqual([429, "2", "Slow down."]);
  expect(onError).not.toHaveBeenCalled();
});

test("a handler may narrow the payment handlers, but not change what was negotiated", async () => {
  const ucp = { version: "2020-01-01", capabilities: {}, payment_handlers: {} };
  const { rest } = shop({ handlers: { getCheckout: (id) => ({ ...checkout(id), ucp }) } });
  const answered = (await rest("GET", "/checkout-sessions/1")).body.ucp;
  expect([answered.version, answered.payment_handlers]).toEqual(["2026-08-25", {}]);
  expect(answered.capabilities).toHaveProperty([CHECKOUT]);
});

test("hooks that fail change nothing, and a body that was already read is explained", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const fail = () => Promise.reject(new Error("hook"));
  expect((await shop({ onExchange: fail }).rest(...CREATE, TEA)).status).toBe(201);
  const { send, onError } = shop();
  for (const headers of [{}, { "content-length": "50" }]) {
    const request = restRequest(...CREATE, TEA, { headers });
    await request.text();
    expect((await send(request)).status).toBe(500);
    expect(onError.mock.lastCall[0].message).toMatch(/already read/);
  }
  expect(logged).toHaveBeenCalledOnce();
  logged.mockRestore();
});

test.each([
  ["a checkout", () => checkout("1")],
  ["nothing to print", () => ({ id: undefined })],
  ["its own ucp", () => ({ ...checkout("1"), ucp: { payment_handlers: {} } })],
])("a result with %s is printed whole when it is not checked", async (_, getCheckout) => {
  const read = (options) => shop(options).rest("GET", "/checkout-sessions/1");
  const { ucp } = (await read()).body;
  const { ucp: own, ...members } = getCheckout();
  const { text } = await read({ handlers: { getCheckout }, checkResponses: false });
  expect(text).toBe(JSON.stringify({ ucp: { ...ucp, ...own }, ...members }));
});

test("knownPlatform is asked about a cached profile too, and false means to fetch", async () => {
  const knownPlatform = vi.fn(() => false);
  const { rest } = shop({ knownPlatform });
  expect((await rest(...CREATE, TEA)).status).toBe(201);
  knownPlatform.mockRejectedValue(new ProtocolError("profile_not_trusted", "No longer."));
  expect((await rest(...CREATE, TEA)).status).toBe(403);
});
