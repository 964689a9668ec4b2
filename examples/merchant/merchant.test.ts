import { once } from "node:events";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { connect, verifyWebhook } from "@ucp/client";
import { toNodeHandler } from "@ucp/server/node";
import { generateKeyPair } from "@ucp/wire/signatures/keys";
import express from "express";
import { afterAll, expect, test, vi } from "vitest";
import { platformProfile } from "../../packages/server/src/shop.test-util.js";
import { buy } from "../agent/agent.js";
import { expressApp } from "./express.js";
import { honoApp } from "./hono.js";
import { createShop } from "./shop.js";

const RELEASES = ["2026-08-25", "2026-04-08"];
const NAMES = ["catalog.search", "checkout", "discount", "order"].map((name) => `dev.ucp.shopping.${name}`);
const [shopKey, agentKey] = await Promise.all([generateKeyPair(), generateKeyPair()]);
const listenerOf = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });
const HOSTS = { Hono: (business) => listenerOf(honoApp(business).fetch), Express: expressApp };

const servers = [];
afterAll(() => servers.map((server) => server.close().closeAllConnections()));

/** Serves on loopback what is made from the server's own URL. */
async function host(make) {
  const server = createServer().listen(0, "127.0.0.1");
  servers.push(server);
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  server.on("request", make(url));
  return url;
}

/** A platform's own site: a profile for each release, and a webhook that trusts one shop. */
async function platformOf(shopUrl) {
  const events = [];
  const url = await host((own) =>
    listenerOf(async (request) => {
      if (request.method === "POST") {
        events.push(await verifyWebhook(request, { business: () => shopUrl }));
        return new Response(null, { status: 200 });
      }
      const release = request.url.slice(own.length + 1);
      const keys = { [release === RELEASES[0] ? "keys" : "signing_keys"]: [agentKey.publicKey] };
      const profile = platformProfile(release, NAMES, keys);
      profile.ucp.capabilities["dev.ucp.shopping.order"][0].config.webhook_url = `${own}/orders`;
      return Response.json(profile);
    }),
  );
  return { url, events };
}

const cases = (...lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((one) => [...row, one])), [[]]);

test.each(cases(Object.keys(HOSTS), ["rest", "mcp"], RELEASES))(
  "the agent buys on %s over %s in %s, with all signed",
  async (name, transport, release) => {
    const versions = new Set();
    const settings = {
      keys: [shopKey.privateKey],
      requireSignature: true,
      onExchange: (exchange) =>
        exchange.operation && versions.add(`${exchange.transport} ${exchange.version}`),
    };
    const url = await host((own) => HOSTS[name](createShop({ url: own, ...settings })));
    const platform = await platformOf(url);
    const profileUrl = `${platform.url}/${release}`;
    const shop = await connect(url, { profileUrl, transport, signingKey: agentKey.privateKey });

    const { status, totals, order } = await buy(shop, "tea", 2000);
    expect([status, totals.at(-1).amount]).toEqual(["completed", 810]);
    expect(await shop.getOrder(order.id)).toMatchObject({
      value: { totals },
      signedBy: shopKey.publicKey.kid,
    });
    await vi.waitFor(
      () => expect(platform.events).toMatchObject([{ ok: true, value: { id: order.id } }]),
      20_000,
    );
    expect((await buy(shop, "pot", 2000)).status).toBe("canceled");
    expect([...versions]).toEqual([`${transport} ${release}`]);
    expect(await (await fetch(url)).text()).toBe("The rest of the site");
  },
);

test.each(RELEASES)("the official MCP SDK's client buys in %s", async (version) => {
  const url = await host((own) => toNodeHandler(createShop({ url: own })));
  const agent = { profile: `${(await platformOf(url)).url}/${version}` };
  const client = new Client({ name: "agent", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(new URL(`${url}/ucp/mcp`)));
  const call = async (name, values) => {
    const meta = { "ucp-agent": agent, "idempotency-key": crypto.randomUUID() };
    return (await client.callTool({ name, arguments: { meta, ...values } })).structuredContent;
  };
  const { id } = await call("create_checkout", {
    checkout: { line_items: [{ item: { id: "tea" }, quantity: 1 }] },
  });
  const payment = { instruments: [{ id: "card", handler_id: "test", type: "card" }] };
  const completed = await call("complete_checkout", { id, checkout: { payment } });
  expect(completed).toMatchObject({ ucp: { version }, status: "completed" });
  await client.close();
});

test("the Next.js routes serve a purchase, with no profile of the agent's own", async () => {
  const ucp = await import("./next/app/ucp/[...path]/route.js");
  const wellKnown = await import("./next/app/.well-known/ucp/[[...release]]/route.js");
  const fetch = (url, init) =>
    (url.includes("/.well-known/") ? wellKnown : ucp)[init.method](new Request(url, init));
  const url = "http://localhost:3000";
  const shop = await connect(url, { profileUrl: `${url}/.well-known/ucp`, fetch });
  expect((await buy(shop, "tea", 2000)).status).toBe("completed");
});

const post = (url, body) => {
  const headers = { "content-type": "application/json", "ucp-agent": `profile="${url}/.well-known/ucp"` };
  return fetch(`${url}/ucp/catalog/search`, { method: "POST", headers, body, duplex: "half" });
};

test.each(Object.keys(HOSTS))("on %s, a body of unstated length is cut off at the cap", async (name) => {
  const url = await host((own) => HOSTS[name](createShop({ url: own, maxBodyBytes: 1000 })));
  expect((await post(url, new Blob([" ".repeat(2000)]).stream())).status).toBe(413);
  expect((await post(url, new Blob(['{"query":"tea"}']).stream())).status).toBe(200);
});

test("Express is told when a body parser came first", async () => {
  const url = await host((own) =>
    express().use(express.json(), toNodeHandler(createShop({ url: own })), (error, _, response, _next) =>
      response.status(500).send(error.message),
    ),
  );
  expect(await (await post(url, "{}")).text()).toMatch(/before express.json/);
});
