import { createPrivateKey, createPublicKey, sign } from "node:crypto";
import { createSigner, createVerifier, httpbis } from "http-message-signatures";
import { describe, expect, test } from "vitest";
import { ALGORITHMS, generateKeyPair, keysOf, publicKeyOf, signerFor } from "./keys.js";
import { contentDigest, requiredComponents } from "./message.js";
import { signMessage } from "./sign.js";
import { verifyMessage } from "./verify.js";

const body = '{"note":"thé"}';
const request = (more = {}) => ({
  method: "POST",
  url: "https://shop.example:8443/ucp/carts?x=a%20b",
  headers: new Headers({
    "content-type": "application/json",
    "ucp-agent": 'profile="https://agent.example/p"',
    "idempotency-key": "k1",
    "x-unsigned": "café",
    ...more,
  }),
  body,
});
const response = () => ({ status: 201, headers: new Headers({ "content-type": "application/json" }), body });
const plain = (message) => ({ ...message, headers: Object.fromEntries(message.headers) });
const pair = await generateKeyPair();

async function signedByPeer(message, { privateKey }, { fields, signer, ...config } = {}) {
  message.headers.set("content-digest", await contentDigest(message.body));
  const key = createPrivateKey({ key: privateKey, format: "jwk" });
  const { headers } = await httpbis.signMessage(
    {
      key: signer?.(key) ?? createSigner(key, ALGORITHMS[privateKey.alg].httpName, privateKey.kid),
      fields: fields ?? requiredComponents(message),
      ...config,
    },
    plain(message),
  );
  return { ...message, headers: new Headers(headers) };
}

describe.each(Object.keys(ALGORITHMS))("%s", (alg) => {
  test.each([request, response])("http-message-signatures agrees in both directions: %o", async (make) => {
    const keys = await generateKeyPair(alg);
    const ours = make();
    await signMessage(ours, keys.privateKey);
    const verify = createVerifier(
      createPublicKey({ key: keys.publicKey, format: "jwk" }),
      ALGORITHMS[alg].httpName,
    );
    const config = { keyLookup: async () => ({ verify }), requiredFields: requiredComponents(ours) };
    expect(await httpbis.verifyMessage(config, plain(ours))).toBe(true);
    expect(ours.headers.get("signature-input")).not.toContain("alg=");
    const theirs = await signedByPeer(make(), keys);
    expect(await verifyMessage(theirs, [keys.publicKey])).toEqual({ ok: true, keyId: keys.publicKey.kid });
  });
});

const withHeader = (name, value) => (message) => {
  if (value === undefined) message.headers.delete(name);
  else message.headers.set(name, value);
};

test.each([
  ["a changed byte", (m) => Object.assign(m, { body: body.replace("n", "m") }), "digest_mismatch"],
  ["a removed body", (m) => Object.assign(m, { body: undefined }), "digest_mismatch"],
  ["another method", (m) => Object.assign(m, { method: "PUT" }), "signature_invalid"],
  ["another host", (m) => Object.assign(m, { url: m.url.replace("shop", "mall") }), "signature_invalid"],
  ["another query", (m) => Object.assign(m, { url: `${m.url}c` }), "signature_invalid"],
  ["another idempotency key", withHeader("idempotency-key", "k2"), "signature_invalid"],
  ["an added Signature-Agent", withHeader("signature-agent", 'a="https://b.example"'), "signature_invalid"],
  ["no signature", withHeader("signature"), "signature_missing"],
  ["no input", withHeader("signature-input"), "signature_missing"],
  ["a malformed input", withHeader("signature-input", "sig1=("), "signature_invalid"],
  ["a malformed signature", withHeader("signature", "sig1=12"), "signature_invalid"],
  ["a malformed digest", withHeader("content-digest", "sha-256=x"), "digest_mismatch"],
])("%s is refused", async (_, change, code) => {
  const message = request();
  await signMessage(message, pair.privateKey);
  change(message);
  expect(await verifyMessage(message, [pair.publicKey])).toMatchObject({ ok: false, code });
});

test.each([
  ["another kid", { kid: "other" }, "key_not_found"],
  ["a key for encryption", { use: "enc" }, "key_not_found"],
  ["a key that may not verify", { key_ops: ["encrypt"] }, "key_not_found"],
  ["an unknown curve", { crv: "P-521" }, "algorithm_unsupported"],
  ["an alg that contradicts the curve", { alg: "ES384" }, "algorithm_unsupported"],
  ["a damaged key", { x: "AA" }, "signature_invalid"],
])("%s in the profile is refused", async (_, change, code) => {
  const message = response();
  await signMessage(message, pair.privateKey);
  expect(await verifyMessage(message, [{ ...pair.publicKey, ...change }])).toMatchObject({ ok: false, code });
});

test.each([
  [
    "DER",
    { signer: (key) => ({ id: pair.publicKey.kid, sign: async (data) => sign("sha256", data, key) }) },
    /DER/,
  ],
  [
    "an uncovered body",
    { fields: ["@method", "@authority", "@path", "@query", "ucp-agent", "idempotency-key"] },
    /does not cover content-digest, content-type/,
  ],
  [
    "an expired signature",
    { paramValues: { created: new Date(1e12), expires: new Date(1.1e12) } },
    /expired/,
  ],
  ["another purpose", { params: ["keyid", "tag"], paramValues: { tag: "cdn" } }, /no signature for UCP/],
])("%s is invalid", async (_, config, words) => {
  const result = await verifyMessage(await signedByPeer(request(), pair, config), [pair.publicKey]);
  expect(result).toEqual({ ok: false, code: "signature_invalid", message: expect.stringMatching(words) });
});

test("one good signature among several is enough", async () => {
  const first = await signedByPeer(request(), await generateKeyPair(), { name: "proxy" });
  expect(await verifyMessage(first, [pair.publicKey])).toMatchObject({ code: "key_not_found" });
  expect(await verifyMessage(await signedByPeer(first, pair), [pair.publicKey])).toMatchObject({ ok: true });
});

test.each([
  [undefined, true],
  ["named", false],
])("a Web Bot Auth signature with the kid %s verifies: %s", async (kid, ok) => {
  const keys = await generateKeyPair("EdDSA", kid);
  const message = request({ "signature-agent": 'sig1="https://agent.example/p";type=jwks_uri' });
  const fields = requiredComponents(message).map((one) => one.replace("signature-agent", '$&;key="sig1"'));
  const config = { name: "sig1", fields, params: ["keyid", "tag"], paramValues: { tag: "web-bot-auth" } };
  expect(await verifyMessage(await signedByPeer(message, keys, config), [keys.publicKey])).toMatchObject({
    ok,
  });
});

test("a public key has no private part, and cannot sign", async () => {
  expect(publicKeyOf(pair.privateKey)).toEqual(pair.publicKey);
  expect(pair.publicKey).not.toHaveProperty("d");
  await expect(signerFor(pair.publicKey)).rejects.toThrow(/private part/);
});

test("each release's own list of keys is the one that counts", () => {
  const lists = { keys: [{ kid: "new" }, 1], signing_keys: [{ kid: "old" }] };
  expect(keysOf({ ucp: { version: "2026-08-25" }, ...lists })).toEqual([{ kid: "new" }]);
  expect(keysOf({ ucp: { version: "2026-04-08" }, ...lists })).toEqual([{ kid: "old" }]);
});
