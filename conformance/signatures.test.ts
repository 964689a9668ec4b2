import { keysOf, thumbprintOf } from "@ucp/wire/signatures/keys";
import { contentDigest } from "@ucp/wire/signatures/message";
import { flawIn, verifyMessage } from "@ucp/wire/signatures/verify";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { recordedExchanges } from "./support/recorded-traffic.js";

const exchanges = recordedExchanges();
const keys = keysOf(
  JSON.parse(exchanges.find(({ request }) => request.url.endsWith("/.well-known/ucp")).response.body),
);

// A signature from the future is refused, so the clock is set to the end of the recording.
beforeAll(() => {
  const created = exchanges.map(
    ({ response }) => /created=(\d+)/.exec(response.headers.get("signature-input"))[1],
  );
  vi.setSystemTime(Math.max(...created) * 1000);
});
afterAll(() => vi.useRealTimers());

test.each([
  ["as it is", (response) => response, keys, "ok"],
  [
    "with a changed byte",
    (response) => ({ ...response, body: response.body.replace("{", " ") }),
    keys,
    "digest_mismatch",
  ],
  ["with another status", (response) => ({ ...response, status: 299 }), keys, "signature_invalid"],
  ["without its key", (response) => response, [], "key_not_found"],
])("each recorded response, %s", async (_, change, published, wanted) => {
  const results = await Promise.all(
    exchanges.map(({ response }) => verifyMessage(change(response), published)),
  );
  expect(results.map(({ code = "ok" }) => code)).toEqual(Array(217).fill(wanted));
});

// The numbers below are from RFC 9421, appendix B. Its other examples use RSA or HMAC, which UCP does not.
const P256 = {
  kid: "test-key-ecc-p256",
  kty: "EC",
  crv: "P-256",
  x: "qIVYZVLCrPZHGHjP17CTW0_-D9Lfw0EkjqF7xB4FivA",
  y: "Mc4nN9LTDOBhfoUeg8Ye9WedFRhnZXZJA12Qp0zZ6F0",
};
const ED25519 = {
  kid: "test-key-ed25519",
  kty: "OKP",
  crv: "Ed25519",
  x: "JrQLj5P_89iXES9-vFgrIy29clF9CC_oPPsw3c5D0bs",
};

test.each([
  {
    section: "B.2.4",
    key: P256,
    message: { status: 200 },
    fields: {
      "content-digest":
        "sha-512=:mEWXIS7MaLRuGgxOBdODa3xqM1XdEvxoYhvlCFJ41QJgJc4GTsPp29l5oGX69wWdXymyU0rjJuahq4l5aGgfLQ==:",
      "content-length": "23",
    },
    covered: '"@status" "content-type" "content-digest" "content-length"',
    signature: "wNmSUAhwb5LxtOtOpNa6W5xj067m5hFrj0XQ4fvpaCLx0NKocgPquLgyahnzDnDAUy5eCdlYUEkLIj+32oiasw==",
  },
  {
    section: "B.2.6",
    key: ED25519,
    message: { method: "POST", url: "https://example.com/foo?param=Value&Pet=dog" },
    fields: { date: "Tue, 20 Apr 2021 02:07:55 GMT", "content-length": "18" },
    covered: '"date" "@method" "@path" "@authority" "content-type" "content-length"',
    signature: "wqcAqbmYJ2ji2glfAMaRy4gruYYnx2nEFN2HN6jrnDnQCK1u02Gb04v9EDgwUPiu4A0w6vuQv5lIp5WPpBKRCw==",
  },
])(
  "the signature of RFC 9421 $section holds until a field changes",
  async ({ key, message, fields, covered, signature }) => {
    const headers = new Headers({
      ...fields,
      "content-type": "application/json",
      "signature-input": `s=(${covered});created=1618884473;keyid="${key.kid}"`,
      signature: `s=:${signature}:`,
    });
    expect(await flawIn({ ...message, headers }, "s", key)).toBeUndefined();
    headers.set("content-length", "1");
    expect(await flawIn({ ...message, headers }, "s", key)).toMatch(/verification failed/);
  },
);

test("a digest and a thumbprint are those that UCP's pages show", async () => {
  expect(await contentDigest('{"hello": "world"}')).toBe(
    "sha-256=:X48E9qOokqqrvdts8nOJRJN3OWDUoyWxBf7kbu9DBPE=:",
  );
  expect(await thumbprintOf(ED25519)).toBe("poqkLGiymh_W0uP6PZFw-dvez3QJT5SolqXBCW38r0U");
});
