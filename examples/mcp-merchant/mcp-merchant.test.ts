import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runCli } from "../../packages/cli/src/support/run-cli.test-util.js";
import { createHandler } from "./http.js";

const here = (path) => join(import.meta.dirname, path);
const meta = {
  "ucp-agent": { profile: "https://platform.example/.well-known/ucp" },
  "idempotency-key": crypto.randomUUID(),
};
const tea = (quantity) => ({ line_items: [{ item: { id: "tea" }, quantity }] });

const client = new Client({ name: "platform", version: "1.0.0" });
const call = async (name, input) =>
  (await client.callTool({ name, arguments: { meta, ...input } })).structuredContent;
let tools = [];

beforeAll(async () => {
  const args = [
    "--profile",
    here("../rest-merchant/profile.json"),
    "--emit",
    "mcp",
    "--out",
    here("generated"),
  ];
  expect(await runCli(["generate", ...args])).toMatchObject({ code: 0 });
  const server = { command: process.execPath, args: ["--import", "tsx", "main.ts"], cwd: here(".") };
  await client.connect(new StdioClientTransport(server));
  // From here on, the client checks each result against its tool's output schema.
  ({ tools } = await client.listTools());
});

afterAll(() => client.close());

test("lists the profile's tools, whose inputs leave out the server's fields", () => {
  expect(tools.map(({ name }) => name)).toEqual(
    ["create", "get", "update", "complete", "cancel"].map((verb) => `${verb}_checkout`),
  );
  const { properties, required } = tools[0].inputSchema.properties.checkout;
  expect(required).toEqual(["line_items"]);
  expect(properties).toHaveProperty("discounts");
  expect(properties).not.toHaveProperty("status");
});

test("creates, updates and completes a checkout", async () => {
  const { id } = await call("create_checkout", { checkout: tea(1) });
  const updated = await call("update_checkout", { id, checkout: tea(3) });
  expect(updated.totals).toContainEqual({ type: "total", amount: 2700 });
  const payment = { instruments: [{ id: "card-1", handler_id: "test", type: "card" }] };
  expect(await call("complete_checkout", { id, checkout: { payment } })).toMatchObject({
    id,
    status: "completed",
  });
});

test("wrong arguments are a failed result that names the field", async () => {
  const sent = { name: "create_checkout", arguments: { meta, checkout: tea("two") } };
  expect(await client.callTool(sent)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringMatching(/checkout\.line_items\[0\]\.quantity: Expected an integer/) }],
  });
});

test("a call with no profile is a JSON-RPC error", async () => {
  await expect(call("get_checkout", { id: "1", meta: {} })).rejects.toMatchObject({
    code: -32001,
    data: { code: "invalid_profile_url" },
  });
});

test("over HTTP, an agent that accepts only JSON and never initializes is served", async () => {
  const handle = createHandler({ tools });
  const ask = async (method, params) => {
    const headers = { accept: "application/json", "content-type": "application/json" };
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    return (await handle(new Request("https://shop.example/mcp", { method: "POST", headers, body }))).json();
  };
  expect((await ask("tools/list", { arguments: { meta } })).result.tools).toHaveLength(5);
  const { result } = await ask("tools/call", {
    name: "create_checkout",
    arguments: { meta, checkout: tea(1) },
  });
  expect(result.structuredContent.status).toBe("ready_for_complete");
});

test("a business outcome is a result with a UCP message", async () => {
  expect(await call("get_checkout", { id: "none" })).toMatchObject({
    ucp: { status: "error" },
    messages: [{ code: "not_found" }],
  });
});
