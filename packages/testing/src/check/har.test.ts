import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import { expect, test } from "vitest";
import { checkHar, createMock } from "../index.js";
import { brokenIn, checkThrough, resultOf, untouched } from "./shop.test-util.js";

const AGENT = "https://agent.example/profile";
const pairs = (headers) => [...headers].map(([name, value]) => ({ name, value }));
const tea = (quantity = 1) => ({ line_items: [{ item: { id: "tea" }, quantity }] });

/** Records a platform whose requests `script` makes. */
async function record(script, mockOptions = {}) {
  const { privateKey, publicKey } = await generateKeyPair();
  const { ucp } = await (await (await createMock()).fetch("http://127.0.0.1/.well-known/ucp")).json();
  const profile = { ucp, keys: [publicKey] };
  const mock = await createMock({ ...mockOptions, platforms: { [AGENT]: profile } });
  const entries = [
    {
      request: { method: "GET", url: AGENT },
      response: { status: 200, content: { text: JSON.stringify(profile) } },
    },
  ];
  async function send(path, json, { spoil, ...given } = {}) {
    const headers = new Headers({
      "ucp-agent": `profile="${AGENT}"`,
      "idempotency-key": crypto.randomUUID(),
      ...given,
    });
    const base = path.startsWith("/.well") ? mock.url : ucp.services["dev.ucp.shopping"][0].endpoint;
    const request = { method: json ? "POST" : "GET", url: base + path, headers, body: JSON.stringify(json) };
    await signMessage(request, privateKey);
    if (spoil) headers.set("idempotency-key", crypto.randomUUID());
    const response = await mock.fetch(request.url, request);
    const text = await response.text();
    entries.push({
      request: {
        ...request,
        headers: [{ name: ":path", value: path }, ...pairs(headers)],
        postData: { text: request.body },
      },
      response: {
        status: response.status,
        headers: pairs(response.headers),
        content: { text: btoa(unescape(encodeURIComponent(text))), encoding: "base64" },
      },
    });
    return JSON.parse(text);
  }
  await send("/.well-known/ucp");
  await script(send);
  await mock.close();
  return checkHar({ log: { entries } });
}

const key = { "idempotency-key": crypto.randomUUID() };

test.each([
  [[], (send) => send("/checkout-sessions", tea())],
  [["request.agent"], (send) => send("/checkout-sessions", tea(), { "ucp-agent": "me" })],
  [["request.schema"], (send) => send("/checkout-sessions", tea("2"))],
  [["request.rules"], (send) => send("/catalog/search", {})],
  [["request.idempotency"], (send) => send("/carts", tea(), key).then(() => send("/carts", tea(2), key))],
  [["request.signature"], (send) => send("/carts", tea(), { spoil: true })],
])("the platform's mistake is its own: %j", async (ids, script) => {
  expect(brokenIn(await record(script))).toEqual(ids);
});

test("a finding names its entry, and its curl line masks the token", async () => {
  const instrument = {
    id: "it's",
    handler_id: "mock_payment_handler",
    type: "card",
    credential: { type: "token", token: "success_token" },
  };
  const pay = async (send) => {
    const { id } = await send("/checkout-sessions", tea());
    await send(`/checkout-sessions/${id}/complete`, { payment: { instruments: [instrument] } });
  };
  const report = await record(pay, { faults: ["credential-echoed"] });
  const [finding] = resultOf(report, "response.credentials").findings;
  expect(finding).toMatchObject({ entry: 4, place: "$.payment.instruments[0].credential" });
  expect(finding.request).toContain(String.raw`"id":"it'\''s"`);
  expect(JSON.stringify(report)).not.toContain("success_token");
});

test.each(["stale-reads", "cursor-ignored", "mcp-text-only"])(
  "a recording shows %s as the live run did",
  async (fault) => {
    const { report, entries } = await checkThrough(untouched, {}, { faults: [fault] });
    const recorded = await checkHar({ log: { entries } });
    expect(
      recorded.checks
        .filter(({ party, status }) => party === "business" && status === "fail")
        .map(({ id }) => id),
    ).toEqual(brokenIn(report));
  },
);

test("a file with no UCP in it is refused", async () => {
  await expect(checkHar({})).rejects.toThrow("log.entries");
  const entries = [
    null,
    { request: { method: "GET", url: "https://other.example/carts/1" }, response: { status: 200 } },
  ];
  await expect(checkHar({ log: { entries } })).rejects.toThrow("None of the 2 entries is UCP.");
});
