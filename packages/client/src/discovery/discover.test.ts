import { expect, test } from "vitest";
import { AGENT, CHECKOUT, checkout, line_items, network, profile, SHOP } from "../business.test-util.js";
import { connect } from "../index.js";

const HOME = `${SHOP}/.well-known/ucp`;
const OLDER = "2026-04-08";
const both = {
  [HOME]: profile(undefined, { supported_versions: { [OLDER]: `${HOME}/old` } }),
  [`${HOME}/old`]: profile(OLDER),
};

test("a profile is fetched once, with no credentials", async () => {
  const { open, fetched } = network();
  await open({ headers: { authorization: "Bearer t" } });
  await open();
  expect(fetched.map(({ url }) => url).sort()).toEqual([AGENT, HOME]);
  expect(fetched.some(({ headers }) => headers.has("authorization"))).toBe(false);
});

test("a failed discovery is tried again by the next connect", async () => {
  const { open, served } = network(undefined, { [HOME]: undefined });
  await expect(open()).rejects.toMatchObject({ name: "ConnectError", code: "profile_unreachable" });
  served[HOME] = profile();
  expect((await open()).business.release).toBe("2026-08-25");
});

test.each([
  ["the newest shared one", both, "2026-08-25"],
  ["the one in the platform's profile", { ...both, [AGENT]: profile(OLDER) }, OLDER],
  ["the only one", { [HOME]: profile(OLDER), [AGENT]: profile() }, OLDER],
  [
    "a listed one, when the current is unknown",
    { ...both, [HOME]: profile("2027-01-01", { supported_versions: { [OLDER]: `${HOME}/old` } }) },
    OLDER,
  ],
])("the release is %s", async (_, documents, release) => {
  expect((await network(undefined, documents).open()).business.release).toBe(release);
});

test("the platform names its profile for the release that is spoken", async () => {
  const { open, calls } = network(() => checkout({}, OLDER), {
    [HOME]: profile(OLDER),
    [`${AGENT}/old`]: profile(OLDER),
  });
  await (await open({ profileUrl: { "2026-08-25": AGENT, [OLDER]: `${AGENT}/old` } })).getCheckout("c1");
  expect(calls[0].headers.get("ucp-agent")).toBe(`profile="${AGENT}/old"`);
});

test.each([
  ["profile_malformed", { [HOME]: { hello: 1 } }],
  ["profile_malformed", { ...both, [AGENT]: profile(OLDER), [`${HOME}/old`]: profile("2026-01-23") }],
  [
    "invalid_profile_url",
    { [HOME]: profile("2027-01-01", { supported_versions: { [OLDER]: "https://10.0.0.1/p" } }) },
  ],
  ["version_unsupported", { [HOME]: profile("2026-01-23") }],
  ["capabilities_incompatible", { [AGENT]: profile(undefined, { capabilities: {} }) }],
  ...["http://shop.example", "https://192.168.0.1", "http://127.0.0.1:1"].map((url) => [
    "no_transport",
    { [HOME]: profile(undefined, {}, url) },
  ]),
])("connect rejects with %s (%#)", async (code, documents) => {
  const { open, calls } = network(undefined, documents);
  await expect(open()).rejects.toMatchObject({ code });
  expect(calls).toEqual([]);
});

test("plain http is for a loopback URL that the user typed", async () => {
  const { fetch } = network(undefined, {
    "http://localhost:1/.well-known/ucp": profile(undefined, {}, "http://127.0.0.1:2"),
  });
  const options = { profileUrl: AGENT, fetch };
  expect((await connect("http://localhost:1", options)).business.endpoints).toHaveLength(2);
  await expect(connect("http://shop.example", options)).rejects.toMatchObject({
    code: "invalid_profile_url",
  });
});

test("an operation outside the negotiated capabilities is never sent", async () => {
  const capabilities = { [CHECKOUT]: [{ version: "2026-08-25" }] };
  const { open, calls } = network(undefined, { [AGENT]: profile(undefined, { capabilities }) });
  const shop = await open();
  expect([shop.supports("createCheckout"), shop.supports("createCart")]).toEqual([true, false]);
  expect((await shop.createCart({ line_items })).error).toMatchObject({
    kind: "request",
    code: "capabilities_incompatible",
  });
  expect([calls, shop.tokenize, shop.resolvePermalink, shop.orderEventWebhook]).toEqual([
    [],
    undefined,
    undefined,
    undefined,
  ]);
});

test.each([
  [{}, null],
  [{ trustedOrigins: ["https://api.example/"] }, "secret"],
])("with %j, an endpoint on another origin gets the credential %s", async (options, wanted) => {
  const { open, calls } = network(undefined, { [HOME]: profile(undefined, {}, "https://api.example") });
  const shop = await open({ headers: async () => ({ "x-api-key": "secret" }), ...options });
  await shop.getCheckout("c1", { headers: { cookie: "secret", "accept-language": "fr" } });
  expect(["x-api-key", "cookie", "accept-language"].map((name) => calls[0].headers.get(name))).toEqual([
    wanted,
    wanted,
    "fr",
  ]);
  expect(shop.business.warnings.join().includes("trustedOrigins")).toBe(!wanted);
});

test("discovery can be aborted", async () => {
  const options = {
    profileUrl: AGENT,
    fetch: () => new Promise(() => {}),
    signal: AbortSignal.timeout(5),
    timeoutMs: 200,
  };
  await expect(connect(SHOP, options)).rejects.toMatchObject({ name: "TimeoutError" });
});
