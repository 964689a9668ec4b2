import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import { expect, test } from "vitest";
import { checkout, network, profile, SHOP } from "./business.test-util.js";
import { verifyWebhook } from "./index.js";

const HOME = `${SHOP}/.well-known/ucp`;
const URL = "https://agent.example/hooks";
const [shopKey, otherKey] = [await generateKeyPair(), await generateKeyPair("EdDSA")];
const order = (version) => ({
  ucp: { version },
  id: "o1",
  checkout_id: "c1",
  permalink_url: `${SHOP}/o1`,
  currency: "EUR",
  line_items: [],
  fulfillment: {},
  totals: checkout().totals,
});

async function deliver({
  version = "2026-08-25",
  key = shopKey,
  agent = HOME,
  payload = order(version),
  change,
  options,
} = {}) {
  const headers = new Headers({
    "ucp-agent": `profile="${agent}"`,
    "webhook-id": "e1",
    "webhook-timestamp": "1",
  });
  const message = { method: "POST", url: URL, headers, body: JSON.stringify(payload) };
  if (key) await signMessage(message, key.privateKey);
  change?.(message);
  const list = version === "2026-08-25" ? "keys" : "signing_keys";
  const { fetch, calls } = network(undefined, {
    [HOME]: { ...profile(version), [list]: [shopKey.publicKey] },
  });
  const business = (id) => ({ o1: SHOP })[id];
  return {
    ...(await verifyWebhook(new Request(message.url, message), { business, fetch, ...options })),
    calls,
  };
}

test.each(["2026-08-25", "2026-04-08"])("an event of %s gives the order", async (version) => {
  expect(await deliver({ version })).toMatchObject({
    value: order("2026-08-25"),
    eventId: "e1",
    signedBy: shopKey.publicKey.kid,
  });
});

test("behind a proxy, the public URL is the one that counts", async () => {
  const change = (message) => Object.assign(message, { url: "http://localhost:3000/hooks" });
  expect((await deliver({ change })).error.code).toBe("signature_invalid");
  expect((await deliver({ change, options: { url: URL } })).ok).toBe(true);
});

test.each([
  ["signature_missing", 401, { key: null }],
  ["key_not_found", 401, { key: otherKey }],
  [
    "digest_mismatch",
    400,
    { change: (message) => Object.assign(message, { body: message.body.replace("500", "600") }) },
  ],
  ["signature_invalid", 401, { change: ({ headers }) => headers.set("webhook-id", "e2") }],
  ["profile_not_trusted", 403, { agent: "https://other.example/.well-known/ucp" }],
  ["profile_not_trusted", 403, { payload: { ...order("2026-08-25"), id: "o2" } }],
  ["invalid_profile_url", 400, { agent: "nowhere" }],
  ["invalid_request", 400, { payload: { id: "o1" } }],
  ["request_too_large", 413, { options: { maxBytes: 10 } }],
])("%s is answered with %i, and no stranger is fetched", async (code, status, setup) => {
  const { error, response, calls } = await deliver(setup);
  expect([error.code, response.status, calls]).toEqual([code, status, []]);
});
