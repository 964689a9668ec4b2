import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { verifyMessage } from "@ucp/wire/signatures/verify";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { AGENT, checkout, errorResponse, line_items, network, profile, SHOP } from "../business.test-util.js";
import { pages } from "../index.js";

const HOME = `${SHOP}/.well-known/ucp`;
const status = (code, headers, body = null) => new Response(body, { status: code, headers });

test("REST gets the route, the headers and the body", async () => {
  const { open, calls } = network();
  const result = await (await open()).updateCheckout("a/b c", { line_items, status: "completed" });
  expect(result).toMatchObject({ ok: true, value: checkout(), losses: [] });
  expect(calls).toMatchObject([{ method: "PUT", url: `${SHOP}/api/checkout-sessions/a%2Fb%20c` }]);
  expect(calls[0].json).toEqual({ line_items });
  const uuid = expect.stringMatching(/^[\da-f-]{36}$/);
  expect(Object.fromEntries(calls[0].headers)).toMatchObject({
    "ucp-agent": `profile="${AGENT}"`,
    "idempotency-key": uuid,
    "request-id": uuid,
  });
});

test("MCP gets a tool call", async () => {
  const { open, calls } = network();
  await (await open({ transport: "mcp" })).updateCheckout("c1", { line_items });
  const meta = {
    "ucp-agent": { profile: AGENT },
    "idempotency-key": calls[0].headers.get("idempotency-key"),
  };
  expect(calls[0].json.params).toEqual({
    name: "update_checkout",
    arguments: { meta, id: "c1", checkout: { line_items } },
  });
});

describe.each(["rest", "mcp"])("over %s", (transport) => {
  const create = async (answer, options, body = { line_items }) => {
    const { open, calls } = network(answer);
    return { ...(await (await open({ transport, ...options })).createCheckout(body)), calls };
  };

  test("an error response is a business failure", async () => {
    expect((await create(() => errorResponse)).error).toMatchObject({
      kind: "business",
      code: "out_of_stock",
      message: "No tea is left.",
      continueUrl: `${SHOP}/tea`,
      messages: errorResponse.messages,
    });
  });

  test.each([
    [{ line_items: [{ item: { id: "tea" }, quantity: "1" }] }, ["line_items", 0, "quantity"]],
    [{ line_items, discounts: { codes: "A" } }, ["discounts", "codes"]],
    [{}, []],
    [{ line_items, n: 1n }, []],
  ])("invalid request %# is not sent", async (body, path) => {
    expect(await create(undefined, {}, body)).toMatchObject({
      error: { kind: "request", issues: [{ path }] },
      calls: [],
    });
  });

  test("an invalid response fails, unless the client is lenient", async () => {
    const answer = () => checkout({ discounts: { codes: 1 } });
    const issues = [{ path: ["discounts", "codes"] }];
    expect((await create(answer)).error).toMatchObject({
      kind: "response",
      code: "invalid_response",
      issues,
      body: answer(),
    });
    expect(await create(answer, { lenient: true })).toMatchObject({ ok: true, issues });
  });

  test.each([
    [() => status(200, {}, "<html>"), { kind: "response", code: "invalid_response", body: "<html>" }, 1],
    [() => status(200), { kind: "response", code: "invalid_response" }, 1],
    [() => status(401), { kind: "protocol", code: "http_401", status: 401 }, 1],
    [() => status(500), { kind: "protocol", status: 500 }, 1],
    [() => status(502), { kind: "protocol", status: 502 }, 3],
    [() => status(429, { "retry-after": "60" }), { kind: "protocol", retryAfter: 60 }, 1],
    [() => status(307, { location: SHOP }), { kind: "network", code: "redirected" }, 1],
    [() => status(200, {}, "x".repeat(3000)), { kind: "network", code: "too_large" }, 1],
    [() => Promise.reject(new Error("reset")), { kind: "network", code: "unreachable" }, 3],
    [() => new Promise(() => {}), { kind: "network", code: "timeout" }, 3],
  ])(
    "failure %# is a value, and each retry repeats the key and the bytes",
    async (answer, wanted, attempts) => {
      const { error, calls } = await create(answer, { maxBytes: 2000, timeoutMs: 100 });
      expect(error).toMatchObject(wanted);
      const sent = calls.map(({ headers, body }) => [headers.get("idempotency-key"), body]);
      expect(sent).toEqual(Array(attempts).fill([error.idempotencyKey, calls[0].body]));
    },
  );

  test("a 2026-04-08 business gets its own shapes, and the caller sees the losses", async () => {
    const older = checkout({ buyer: { consent: { marketing: true } } }, "2026-04-08");
    const { open, calls } = network(() => older, { [HOME]: profile("2026-04-08") });
    const shop = await open({ transport });
    const granted = { granted: true, source: "platform" };
    const buyer = { consent: { "dev.ucp.consent.marketing": granted, "com.example.polls": granted } };
    const result = await shop.createCheckout({ line_items, buyer });
    expect((calls[0].json.params?.arguments.checkout ?? calls[0].json).buyer.consent.marketing).toBe(true);
    expect(result.value.ucp.version).toBe("2026-08-25");
    expect(result.value.buyer.consent["dev.ucp.consent.marketing"].granted).toBe(true);
    expect(result.losses).toContainEqual(expect.objectContaining({ direction: "request" }));
    const refused = await (await open({ transport, lossless: true })).createCheckout({ line_items, buyer });
    expect([refused.error.code, calls.length]).toEqual(["not_convertible", 1]);
  });

  test("requests are signed, and responses verified", async () => {
    const [ours, theirs, stranger] = await Promise.all([1, 2, 3].map(() => generateKeyPair()));
    const documents = { [HOME]: { ...profile(), keys: [theirs.publicKey] } };
    const ask = async (key, options) => {
      const { open, calls } = network(undefined, documents, key?.privateKey);
      return { ...(await (await open({ transport, ...options })).createCheckout({ line_items })), calls };
    };
    const { signedBy, calls } = await ask(theirs, { signingKey: ours.privateKey, verify: "always" });
    expect(signedBy).toBe(theirs.publicKey.kid);
    expect(await verifyMessage(calls[0], [ours.publicKey])).toMatchObject({ ok: true });
    expect((await ask(stranger)).error).toMatchObject({ kind: "response", code: "key_not_found" });
    expect((await ask(undefined, { verify: "always" })).error.code).toBe("signature_missing");
    expect(await ask(stranger, { verify: "never" })).toMatchObject({ ok: true, signedBy: undefined });
  });
});

test.each(["", ".", "..", undefined, "\ud800"])("%j is no id", async (id) => {
  const { open, calls } = network();
  expect([(await (await open()).cancelCheckout(id)).error.code, calls]).toEqual(["invalid_request", []]);
});

test.each(["7", "Thu, 01 Jan 2026 00:00:07 GMT"])("Retry-After: %s is waited for", async (header) => {
  const { open, calls } = network((_, count) =>
    count === 1 ? status(503, { "retry-after": header }) : checkout(),
  );
  const shop = await open({ maxRetryDelayMs: undefined });
  vi.useFakeTimers({ now: new Date("2026-01-01T00:00:00Z") });
  onTestFinished(() => vi.useRealTimers());
  const pending = shop.getCheckout("c1");
  await vi.advanceTimersByTimeAsync(6900);
  expect(calls).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(200);
  expect((await pending).ok).toBe(true);
});

test("an abort ends the wait between attempts", async () => {
  const { open, calls } = network(() => status(503, { "retry-after": "25" }));
  const shop = await open({ maxRetryDelayMs: undefined });
  const { error } = await shop.getCheckout("c1", { signal: AbortSignal.timeout(200) });
  expect([error.code, calls.length]).toEqual(["aborted", 1]);
});

test("paging follows cursors, and stops at one that it has seen", async () => {
  const next = { undefined: "a", a: "b", b: "a" };
  const { open, calls } = network(({ json }) => ({
    ucp: { version: "2026-08-25" },
    products: [],
    pagination: { has_next_page: true, cursor: next[json.pagination.cursor] },
  }));
  const verdicts = [];
  for await (const page of pages((await open()).searchCatalog, { query: "tea", pagination: { limit: 2 } }))
    verdicts.push(page.ok);
  expect(verdicts).toEqual([true, true, true]);
  expect(calls.at(-1).json).toEqual({ query: "tea", pagination: { limit: 2, cursor: "b" } });
});
