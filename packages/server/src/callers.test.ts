import * as services from "@ucp/validators/2026-08-25/services";
import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import { verifyMessage } from "@ucp/wire/signatures/verify";
import { expect, test, vi } from "vitest";
import { memoryStore, ProtocolError } from "./index.js";
import {
  APRIL,
  AUGUST,
  checkout,
  ORDER,
  PAYMENT,
  platformProfile,
  restRequest,
  shop,
  TEA,
} from "./shop.test-util.js";

const CREATE = ["POST", "/checkout-sessions"];
const key = "Zm9vYmFyYmF6cXV4MTIzNDU2";
const [agent, stranger, own] = await Promise.all([
  generateKeyPair(),
  generateKeyPair(),
  generateKeyPair("EdDSA"),
]);
const hosted = {
  [AUGUST]: platformProfile("2026-08-25", undefined, { keys: [agent.publicKey] }),
  [APRIL]: platformProfile("2026-04-08", undefined, { signing_keys: [agent.publicKey] }),
};

/** Signs a request, and then lets a test change what travels. */
async function signed(request, privateKey = agent.privateKey, changes = {}) {
  const { method, url, headers } = request;
  const body = (await request.text()) || undefined;
  await signMessage({ method, url: changes.signedUrl ?? url, headers, body }, privateKey);
  return new Request(changes.url ?? url, { method, headers, body: changes.body ?? body });
}

test.each([AUGUST, APRIL])("a signature by %s is verified, also behind a proxy", async (profile) => {
  const { send, handlers } = shop({ hosted, requireSignature: true });
  const url = "http://backend.example:8080/ucp/checkout-sessions";
  expect(
    (await send(await signed(restRequest(...CREATE, TEA, { profile }), undefined, { url }))).status,
  ).toBe(201);
  expect(handlers.createCheckout.mock.calls[0][1].platform.keyId).toBe(agent.publicKey.kid);
});

test.each([
  [
    "a changed byte",
    agent.privateKey,
    { body: JSON.stringify(TEA).replace("2", "3") },
    400,
    "digest_mismatch",
  ],
  ["a byte that breaks the JSON", agent.privateKey, { body: "[" }, 400, "digest_mismatch"],
  ["an unknown key", stranger.privateKey, {}, 401, "key_not_found"],
  ["a borrowed kid", { ...stranger.privateKey, kid: agent.publicKey.kid }, {}, 401, "signature_invalid"],
  [
    "a request meant for another shop",
    agent.privateKey,
    Object.fromEntries(
      ["url", "signedUrl"].map((name) => [name, "https://other.example/ucp/checkout-sessions"]),
    ),
    401,
    "signature_invalid",
  ],
])("%s is refused, though no signature is required", async (_, privateKey, changes, status, code) => {
  const { send, handlers } = shop({ hosted });
  const answer = await send(await signed(restRequest(...CREATE, TEA), privateKey, changes));
  expect([answer.status, answer.body.code]).toEqual([status, code]);
  expect(handlers.createCheckout).not.toHaveBeenCalled();
});

test("an operation that an extension adds to orders needs proof too", async () => {
  const describe = (name) => {
    const described = services.rest.describe(name);
    return name === "get_order" ? { ...described, capabilities: [ORDER, "com.vendor.receipts"] } : described;
  };
  const { rest } = shop({
    services: { ...services, rest: { ...services.rest, describe } },
    capabilities: { "com.vendor.receipts": { getOrder: () => ({}) } },
    extensions: [],
    declare: { "com.vendor.receipts": { version: "2026-01-01", schema: "https://vendor.com/s.json" } },
  });
  expect((await rest("GET", "/orders/1")).body.code).toBe("signature_missing");
});

test("an unsigned request is refused where a signature is required, and for an order", async () => {
  expect((await shop({ requireSignature: true }).rest(...CREATE, TEA)).body.code).toBe("signature_missing");
  const { rest, send } = shop({ hosted });
  expect((await rest("GET", "/orders/1")).status).toBe(401);
  expect((await send(await signed(restRequest("GET", "/orders/1")))).body.id).toBe("1");
  expect((await shop({ authenticate: () => ({ id: "a" }) }).rest("GET", "/orders/1")).status).toBe(200);
});

test("responses are signed with the first key", async () => {
  const { rest, business } = shop({ keys: [own.privateKey, stranger.publicKey] });
  const { status, headers, text } = await rest(...CREATE, TEA);
  const verified = await verifyMessage({ status, headers, body: text }, business.profile.keys);
  expect(verified).toEqual({ ok: true, keyId: own.publicKey.kid });
  const unsigned = await shop({ keys: [own.privateKey], signResponses: false }).rest(...CREATE, TEA);
  expect(unsigned.headers.has("signature")).toBe(false);
});

const byToken = (request) =>
  request.headers.has("authorization") && { id: request.headers.get("authorization")[0] };
const token = (authorization) => ({ key, headers: { authorization } });

test("authenticate refuses, or gives the handler its principal", async () => {
  const { rest, handlers } = shop({ authenticate: byToken });
  expect(await rest(...CREATE, TEA)).toMatchObject({ status: 401, body: { code: "unauthorized" } });
  await rest(...CREATE, TEA, token("a1"));
  expect(handlers.createCheckout.mock.calls).toMatchObject([
    [TEA, { principal: { id: "a" }, idempotencyKey: key }],
  ]);
  expect((await shop({ authenticate: () => true }).rest(...CREATE, TEA)).status).toBe(500);
});

test("duplicates get the stored response, over either transport and whatever their JSON-RPC id", async () => {
  const { rest, tool, handlers, exchanges } = shop();
  const answers = await Promise.all(Array.from({ length: 20 }, () => rest(...CREATE, TEA, { key })));
  expect(new Set(answers.map(({ status, text }) => `${status}${text}`)).size).toBe(1);
  expect(exchanges.filter(({ replayed }) => replayed)).toHaveLength(19);
  const { body } = await tool("create_checkout", { checkout: TEA }, { key, id: "again" });
  expect(body).toMatchObject({ id: "again", result: { structuredContent: answers[0].body } });
  expect(handlers.createCheckout).toHaveBeenCalledOnce();
});

test("a key that comes with another body or another checkout is a conflict", async () => {
  const { rest, tool, handlers } = shop();
  await rest("POST", "/checkout-sessions/1/complete", PAYMENT, { key });
  expect((await rest("POST", "/checkout-sessions/2/complete", PAYMENT, { key })).status).toBe(409);
  expect((await rest("POST", "/checkout-sessions/1/complete", { payment: {} }, { key })).status).toBe(409);
  const answer = await tool("complete_checkout", { id: "1", checkout: { payment: {} } }, { key });
  expect([answer.status, answer.body.error.code]).toEqual([409, -32000]);
  expect(handlers.completeCheckout).toHaveBeenCalledOnce();
  expect((await rest("POST", "/checkout-sessions/1/cancel", undefined, { key })).status).toBe(200);
});

test("one caller never gets another's response", async () => {
  const open = shop({ hosted: { ...hosted, "https://agent.example/b": hosted[AUGUST] } });
  const answers = [
    await open.send(await signed(restRequest(...CREATE, TEA, { key }))),
    await open.rest(...CREATE, TEA, token("a1")),
    await open.rest(...CREATE, TEA, { key, profile: "https://agent.example/b" }),
  ];
  expect(answers.map(({ body }) => body.id)).toEqual(["checkout-1", "checkout-2", "checkout-3"]);
  expect((await open.rest(...CREATE, TEA, token("b1"))).status).toBe(409);

  const { rest } = shop({ authenticate: byToken });
  const ids = [];
  for (const one of ["a1", "b1", "a2"]) ids.push((await rest(...CREATE, TEA, token(one))).body.id);
  expect(ids).toEqual(["checkout-1", "checkout-2", "checkout-1"]);
});

test("a crash is replayed, while a protocol error and an invalid request leave the key free", async () => {
  const createCheckout = vi
    .fn(() => checkout("1"))
    .mockRejectedValueOnce(new ProtocolError("service_unavailable", "Later."))
    .mockRejectedValueOnce(new Error("after the charge"));
  const { rest } = shop({ handlers: { createCheckout } });
  const statuses = [];
  for (const body of [{}, TEA, TEA, TEA]) statuses.push((await rest(...CREATE, body, { key })).status);
  expect(statuses).toEqual([400, 503, 500, 500]);
  expect(createCheckout).toHaveBeenCalledTimes(2);
});

test("a failed store gives 503 to writes, and leaves reads alone", async () => {
  const store = { ...memoryStore(), claim: () => Promise.reject(new Error("down")) };
  const { rest, handlers, onError } = shop({ idempotency: { store } });
  const { status, headers } = await rest(...CREATE, TEA);
  expect([status, headers.get("retry-after")]).toEqual([503, "2"]);
  expect(handlers.createCheckout).not.toHaveBeenCalled();
  expect(onError).toHaveBeenCalledOnce();
  expect((await rest("GET", "/checkout-sessions/1")).status).toBe(200);
});
