import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { mcp as aprilMcp } from "@ucp/validators/2026-04-08/services";
import { mcp as augustMcp } from "@ucp/validators/2026-08-25/services";
import { expect, test } from "vitest";
import { ProtocolError } from "./index.js";
import {
  APRIL,
  AUGUST,
  CHECKOUT,
  ORIGIN,
  PAYMENT,
  platformProfile,
  requestTo,
  shop,
  TEA,
} from "./shop.test-util.js";

const WRONG = { checkout: { line_items: [{ item: { id: "tea" }, quantity: "two" }] } };

test.each([
  ["2026-08-25", AUGUST, augustMcp],
  ["2026-04-08", APRIL, aprilMcp],
])("the official SDK's client buys in %s", async (version, profile, service) => {
  const { business } = shop();
  const client = new Client({ name: "agent", version: "1" });
  const fetch = (url, init) => business.fetch(new Request(url, init));
  await client.connect(new StreamableHTTPClientTransport(new URL(`${ORIGIN}/ucp/mcp`), { fetch }));
  expect((await client.listTools()).tools).toHaveLength(6);
  const call = (name, values) => {
    const meta = { "ucp-agent": { profile }, "idempotency-key": crypto.randomUUID() };
    return client.callTool({ name, arguments: { meta, ...values } });
  };
  const { id } = (await call("create_checkout", { checkout: TEA })).structuredContent;
  const { structuredContent, content } = await call("complete_checkout", { id, checkout: PAYMENT });
  expect(structuredContent).toMatchObject({ ucp: { version }, id, status: "completed" });
  expect(JSON.parse(content[0].text)).toEqual(structuredContent);
  expect(service.result("complete_checkout").validate(structuredContent).issues).toBeUndefined();
  expect(await call("create_checkout", WRONG)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("checkout.line_items[0].quantity") }],
  });
  await client.close();
});

test("an agent that accepts only JSON, never initializes and names itself in tools/list is served", async () => {
  const { rpc, tool } = shop({ hosted: { [APRIL]: platformProfile("2026-04-08", [CHECKOUT]) } });
  const headers = { accept: "application/json" };
  const params = { arguments: { meta: { "ucp-agent": { profile: APRIL } } } };
  const { tools } = (await rpc({ method: "tools/list", params }, headers)).body.result;
  expect(tools.map(({ name }) => name)).toEqual(
    aprilMcp.methods.filter((name) => name.endsWith("_checkout")),
  );
  const { body } = await tool("create_checkout", { checkout: TEA }, { headers });
  expect(augustMcp.validateResponse("create_checkout", body).value.result.id).toBe("checkout-1");
  expect((await tool("create_checkout", WRONG, { headers })).body.error.code).toBe(-32602);
});

test("a method may be called by its own name, and headers may stand in for meta", async () => {
  const { rpc, handlers } = shop();
  const key = crypto.randomUUID();
  const headers = { "ucp-agent": `profile="${AUGUST}"`, "idempotency-key": key };
  const { body } = await rpc({ method: "cancel_checkout", params: { id: "7" } }, headers);
  expect(body.result).toMatchObject({ id: "7", status: "canceled" });
  expect(handlers.cancelCheckout).toHaveBeenCalledWith("7", expect.objectContaining({ idempotencyKey: key }));
});

test("protocol errors have their status and their code", async () => {
  const getCheckout = (id) => {
    throw id === "busy" ? new ProtocolError("rate_limited", "Wait.", { retryAfter: 3 }) : new Error("secret");
  };
  const { tool } = shop({ handlers: { getCheckout } });
  const answers = [
    await tool("get_checkout", { id: "1", meta: {} }),
    await tool("get_checkout", { id: "1" }, { headers: { "ucp-agent": `profile="${APRIL}"` } }),
    await tool("get_checkout", { id: "1" }, { profile: "https://agent.example/absent" }),
    await tool("get_order", { id: "1" }),
    await tool("get_checkout", { id: "busy" }),
    await tool("get_checkout", { id: "1" }),
  ];
  expect(answers.map(({ status, body }) => [status, body.id, body.error.code, body.error.data.code])).toEqual(
    [
      [400, 1, -32001, "invalid_profile_url"],
      [400, 1, -32001, "invalid_profile_url"],
      [424, 1, -32001, "profile_unreachable"],
      [401, 1, -32000, "signature_missing"],
      [429, 1, -32000, "rate_limited"],
      [500, 1, -32603, "internal_error"],
    ],
  );
  expect(answers[4].body.error.data.retry_after).toBe(3);
  expect(answers[5].text).not.toContain("secret");
});

test.each([
  ["{", 400, -32700],
  ["[]", 400, -32600],
  ['{"id":1,"method":"ping"}', 400, -32600],
  ['{"jsonrpc":"2.0","id":null,"method":"ping"}', 400, -32600],
  ['{"jsonrpc":"2.0","method":"cancel_checkout"}', 400, -32600],
  ['{"jsonrpc":"2.0","id":1,"method":"resources/list"}', 200, -32601],
  ['{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"create_cart"}}', 200, -32602],
  ['{"jsonrpc":"2.0","method":"notifications/initialized"}', 202, undefined],
])("the message %s gets %i", async (text, status, code) => {
  const answer = await shop().send(requestTo("POST", "/ucp/mcp", text));
  expect([answer.status, answer.body.error?.code]).toEqual([status, code]);
  expect(answer.text).not.toContain('"id":null');
});

test("2026-07-28 is served with no handshake, and its headers must match the body", async () => {
  const { rpc } = shop();
  const ask = (method, params, changed, revision = "2026-07-28") =>
    rpc(
      { method, params: { ...params, _meta: { "io.modelcontextprotocol/protocolVersion": revision } } },
      { "mcp-protocol-version": revision, "mcp-method": method, "mcp-name": params?.name, ...changed },
    );
  const call = { name: "get_checkout", arguments: { meta: { "ucp-agent": { profile: AUGUST } }, id: "1" } };
  const served = [
    await ask("server/discover"),
    await ask("tools/list"),
    await ask("tools/call", call, { "mcp-name": `=?base64?${btoa(call.name)}?=` }),
  ];
  expect(served.map(({ body }) => body.result.resultType)).toEqual(Array(3).fill("complete"));
  expect(served[0].body.result.supportedVersions).toContain("2026-07-28");
  const refused = [
    await ask("tools/call", call, { "mcp-name": "cancel_checkout" }),
    await ask("tools/list", {}, { "mcp-method": undefined }),
    await ask("tools/list", {}, { "mcp-protocol-version": "2025-11-25" }),
    await ask("tools/list", {}, {}, "2099-01-01"),
    await ask("prompts/list"),
  ];
  expect(refused.map(({ status, body }) => `${status} ${body.error.code}`)).toEqual([
    "400 -32020",
    "400 -32020",
    "400 -32020",
    "400 -32022",
    "404 -32601",
  ]);
});

test("another site's page is refused, and there is no stream to open", async () => {
  const { rpc, send } = shop({ allowedOrigins: ["https://chat.example"] });
  const from = async (origin) => (await rpc({ method: "ping" }, { origin })).status;
  expect([await from("https://other.example"), await from("https://chat.example")]).toEqual([403, 200]);
  expect((await send(requestTo("GET", "/ucp/mcp"))).status).toBe(405);
});

test("arguments nested too deeply to compare are the platform's fault", async () => {
  const { send, onError, handlers } = shop();
  const meta = { "ucp-agent": { profile: AUGUST }, "idempotency-key": crypto.randomUUID() };
  const params = { name: "create_checkout", arguments: { meta, checkout: { ...TEA, note: "DEEP" } } };
  const message = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params });
  const body = message.replace('"DEEP"', "[".repeat(100_000) + "]".repeat(100_000));
  const { status, text } = await send(requestTo("POST", "/ucp/mcp", body));
  // Newer engines print any depth.
  const isPrinted = handlers.createCheckout.mock.calls.length > 0;
  expect([status, text.includes("nested too deeply")]).toEqual(isPrinted ? [200, false] : [400, true]);
  expect(onError).not.toHaveBeenCalled();
});
