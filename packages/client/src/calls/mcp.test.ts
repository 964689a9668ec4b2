import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import { CallToolRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkout, errorResponse, line_items, network } from "../business.test-util.js";

async function officialServer(options) {
  const server = new Server({ name: "shop", version: "1" }, { capabilities: { tools: {} } });
  server.setRequestHandler(CallToolRequestSchema, () => ({ content: [], structuredContent: checkout() }));
  const transport = new WebStandardStreamableHTTPServerTransport(options);
  await server.connect(transport);
  return transport;
}

test("the official SDK's server answers without a session", async () => {
  const { open, calls } = network(async (call) =>
    (await officialServer({})).handleRequest(new Request(call.url, call)),
  );
  const result = await (await open({ transport: "mcp" })).createCheckout({ line_items });
  expect([result.value, calls.length]).toEqual([checkout(), 1]);
});

test("one that wants a session gets one handshake, and another when the session ends", async () => {
  const options = { sessionIdGenerator: () => crypto.randomUUID() };
  let transport = await officialServer(options);
  let ended = "";
  const { open, calls } = network((call) =>
    call.headers.get("mcp-session-id") === ended
      ? new Response(null, { status: 404 })
      : transport.handleRequest(new Request(call.url, call)),
  );
  const shop = await open({ transport: "mcp" });
  const handshakes = () => calls.filter(({ json }) => json.method === "initialize").length;
  const results = await Promise.all([
    shop.getCheckout("c1"),
    shop.getCheckout("c1"),
    shop.createCheckout({ line_items }),
  ]);
  expect([results.map(({ ok }) => ok), handshakes()]).toEqual([[true, true, true], 1]);
  [ended, transport] = [transport.sessionId, await officialServer(options)];
  expect([(await shop.getCheckout("c1")).ok, handshakes()]).toEqual([true, 2]);
});

test("an abort does not wait for the handshake", async () => {
  const { open } = network(({ json }) =>
    json.method === "initialize" ? new Promise(() => {}) : new Response(null, { status: 400 }),
  );
  const shop = await open({ transport: "mcp", timeoutMs: 2000 });
  expect((await shop.getCheckout("c1", { signal: AbortSignal.timeout(50) })).error.code).toBe("aborted");
});

test("in a Worker, a handshake that never ends holds up no other call", async () => {
  vi.stubGlobal("navigator", { userAgent: "Cloudflare-Workers" });
  onTestFinished(() => vi.unstubAllGlobals());
  const transport = await officialServer({ sessionIdGenerator: () => crypto.randomUUID() });
  let handshakes = 0;
  const { open } = network((call) =>
    call.json.method === "initialize" && handshakes++ === 0
      ? new Promise(() => {})
      : transport.handleRequest(new Request(call.url, call)),
  );
  const shop = await open({ transport: "mcp", timeoutMs: 3_600_000 });
  shop.getCheckout("c1");
  await vi.waitUntil(() => handshakes === 1, 20_000);
  expect((await shop.getCheckout("c1")).ok).toBe(true);
});

const text = (value) => [{ type: "text", text: value }];
const data = {
  code: "profile_unreachable",
  content: "No profile.",
  continue_url: "javascript:go()",
  retry_after: 90,
};

test.each([
  [{ result: { content: text(JSON.stringify(checkout())) } }, { value: checkout() }],
  [
    { result: { isError: true, content: [], structuredContent: errorResponse } },
    { error: { kind: "business" } },
  ],
  [
    { result: { isError: true, content: text("Broken.") } },
    { error: { kind: "protocol", message: "Broken." } },
  ],
  [{ id: "another", result: { structuredContent: checkout() } }, { error: { code: "invalid_response" } }],
  [
    { error: { code: -32601, message: "Unknown." } },
    { error: { code: "rpc_error", rpcCode: -32601, message: "Unknown." } },
  ],
  [
    { error: { code: -32001, message: "x", data } },
    { error: { code: data.code, retryAfter: 90, continueUrl: undefined } },
  ],
])("reply %# is read", async (reply, wanted) => {
  const { open } = network(({ json }) => Response.json({ jsonrpc: "2.0", id: json.id, ...reply }));
  expect(await (await open({ transport: "mcp" })).getCheckout("c1")).toMatchObject(wanted);
});

test("calls with different credentials share no session", async () => {
  const transports = {};
  for (const buyer of ["ann", "bob"])
    transports[buyer] = await officialServer({ sessionIdGenerator: () => buyer });
  const { open, calls } = network((call) =>
    transports[call.headers.get("authorization")].handleRequest(new Request(call.url, call)),
  );
  const shop = await open({ transport: "mcp" });
  for (const authorization of ["ann", "bob", "ann"]) {
    expect((await shop.getCheckout("c1", { headers: { authorization } })).ok).toBe(true);
  }
  const pairs = calls.map(
    ({ headers }) => `${headers.get("authorization")} ${headers.get("mcp-session-id")}`,
  );
  expect(new Set(pairs)).toEqual(new Set(["ann null", "ann ann", "bob null", "bob bob"]));
});
