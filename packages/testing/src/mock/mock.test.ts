import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateKeyPair, keysOf } from "@ucp/wire/signatures/keys";
import { verifyMessage } from "@ucp/wire/signatures/verify";
import { expect, onTestFinished, test, vi } from "vitest";
import { createMock, startMock } from "../index.js";
import { AGENT, amountOf, card, codesOf, lines, visitMock } from "./platform.test-util.js";

const profileOf = async (mock) => (await mock.fetch(`${mock.url}/.well-known/ucp`)).json();

async function verifies(mock, response) {
  const message = { status: response.status, headers: response.headers, body: await response.text() };
  return (await verifyMessage(message, keysOf(await profileOf(mock)))).ok;
}

test("it listens, serves MCP, and says when its port is taken", async () => {
  const mock = await startMock();
  onTestFinished(mock.close);
  const { ucp } = await (await fetch(`${mock.url}/.well-known/ucp`)).json();
  const { endpoint } = ucp.services["dev.ucp.shopping"].find(({ transport }) => transport === "mcp");
  const params = {
    name: "create_checkout",
    arguments: { meta: { "ucp-agent": { profile: AGENT } }, checkout: lines("tea") },
  };
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params });
  const { result } = await (
    await fetch(endpoint, { method: "POST", body, headers: { "content-type": "application/json" } })
  ).json();
  expect(result.structuredContent.status).toBe("ready_for_complete");
  await expect(startMock({ port: Number(new URL(mock.url).port) })).rejects.toThrow("the port is in use");
});

test("a profile on loopback is fetched, and gets signed order events in order", async () => {
  const origin = "http://127.0.0.1:9";
  const { ucp } = await profileOf(await createMock());
  ucp.capabilities["dev.ucp.shopping.order"][0].config = { webhook_url: `${origin}/orders` };
  delete ucp.capabilities["dev.ucp.shopping.discount"];
  const events = [];
  const fetch = (url, init) => {
    if (url.endsWith("/profile")) return Response.json({ ucp });
    return new Response(null, { status: events.push({ url, ...init }) === 1 ? 503 : 200 });
  };
  const { mock, create, complete } = await visitMock({ fetch }, `${origin}/profile`);
  const checkout = await create({ ...lines("tea"), discounts: { codes: ["10OFF"] } });
  expect(checkout).not.toHaveProperty("discounts");
  const { order } = await complete(checkout);
  expect((await mock.fetch(`${mock.url}/mock/ship/${order.id}`, { method: "POST" })).status).toBe(204);
  expect(mock.ship(order.id)).toBe(false);
  await vi.waitFor(() => expect(events).toHaveLength(3), 20_000);
  expect(events.map(({ body }) => JSON.parse(body).line_items[0].status)).toEqual([
    "processing",
    "processing",
    "fulfilled",
  ]);
  expect((await verifyMessage(events[2], keysOf(await profileOf(mock)))).ok).toBe(true);
});

test("an assumed platform's signature is passed over, and a known one's is verified", async () => {
  const signed = { signature: "sig1=:AAAA:", "signature-input": 'sig1=("@method");keyid="k"' };
  const lenient = await visitMock();
  expect((await lenient.create(lines("tea"), signed)).status).toBe("ready_for_complete");
  expect(lenient.log[0]).toContain("the signature was not verified");
  const profile = {
    ...(await profileOf(lenient.mock)),
    keys: [(await generateKeyPair("ES256", "k")).publicKey],
  };
  const known = await visitMock({ platforms: { [AGENT]: profile } });
  expect((await known.create(lines("tea"), signed)).code).toBe("signature_invalid");
});

test("a strict mock assumes nothing", async () => {
  const platforms = { [AGENT]: await profileOf(await createMock()) };
  const { call, create } = await visitMock({ strict: true, platforms });
  expect((await call("GET", "/orders/1")).code).toBe("signature_missing");
  const unhosted = { "ucp-agent": 'profile="https://agent.internal/profile"' };
  expect((await create(lines("tea"), unhosted)).code).toBe("invalid_profile_url");
});

test("each scenario can be survived", async () => {
  const { mock, create, complete, send } = await visitMock({ scenarios: ["price-change", "declined"] });
  const checkout = await create(lines("tea"));
  const dearer = await complete(checkout);
  expect([codesOf(dearer), amountOf(dearer, "subtotal")]).toEqual([["price_changed"], 1320]);
  expect((await complete(checkout, card(), { "mock-scenario": "escalation" })).status).toBe(
    "requires_escalation",
  );
  expect((await complete(checkout)).status).toBe("requires_escalation");
  expect(mock.approve(checkout.id)).toBe(true);
  expect(codesOf(await complete(checkout))).toEqual(["payment_failed"]);
  expect((await complete(checkout)).status).toBe("completed");

  const waits = [];
  for (let count = 0; count < 4; count++) {
    const { status, headers } = await send("POST", "/carts", lines("tea"), { "mock-scenario": "rate-limit" });
    waits.push(headers.get("retry-after") ?? status);
  }
  expect(waits).toEqual([201, 201, "1", 201]);
  expect((await create(lines("tea"), { "mock-scenario": "slwo" })).messages[0].content).toContain(
    'Did you mean "slow"?',
  );
});

test("the log has one line for each request, with what was wrong", async () => {
  const { create, log } = await visitMock();
  await create({ line_items: [{ item: { id: "tea" }, quantity: "2" }] });
  await create(lines("a\n\u001b[31m"));
  expect(log).toEqual([
    expect.stringMatching(/^400 rest create_checkout \d+ ms \| \$\.body\.line_items\[0\]\.quantity: .*$/),
    expect.stringMatching(/^200 .* item_unavailable: [ -~]*$/),
  ]);
});

test("a fault breaks its own rule, and leaves the signature good", async () => {
  const { mock, send, create, update } = await visitMock({
    faults: ["total-omits-tax", "update-ignored", "idempotency-ignored"],
  });
  const key = { "idempotency-key": crypto.randomUUID() };
  const checkout = await create(lines("tea"), key);
  expect([amountOf(checkout, "tax"), amountOf(checkout, "total")]).toEqual([96, 1200]);
  expect((await update(checkout, lines("assam"))).line_items).toEqual(checkout.line_items);
  expect((await create(lines("tea"), key)).id).not.toBe(checkout.id);
  expect(await verifies(mock, await send("GET", `/checkout-sessions/${checkout.id}`))).toBe(true);

  const proxied = await visitMock({ faults: ["body-changed-after-signing"] });
  expect(await verifies(proxied.mock, await proxied.send("POST", "/carts", lines("tea")))).toBe(false);
  await expect(createMock({ faults: ["update-ignore"] })).rejects.toThrow('Did you mean "update-ignored"?');
});

test("it takes a catalog file, or another shop's search response", async () => {
  const folder = mkdtempSync(join(tmpdir(), "ucp-mock-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const catalog = join(folder, "shop.yaml");
  writeFileSync(catalog, "currency: EUR\nproducts:\n  - id: ebook\n    price: 900\n    digital: true\n");
  const own = await visitMock({ catalog });
  expect(await own.create(lines("ebook"))).toMatchObject({ currency: "EUR", status: "ready_for_complete" });

  const found = await (await visitMock()).call("POST", "/catalog/search", { query: "cup" });
  const copy = await visitMock({ catalog: found });
  expect((await copy.call("POST", "/catalog/search", { query: "*" })).products).toEqual(found.products);

  writeFileSync(catalog, "products:\n  - id: a\n    price: 1\n  - id: a\n");
  const { diagnostics } = await createMock({ catalog }).catch((error) => error);
  expect(diagnostics.map(({ message, place }) => [place.line, message])).toEqual([
    [4, '$.products[1].id: Another item has the id "a".'],
    [4, "$.products[1]: It needs a price, in minor units."],
  ]);
});
