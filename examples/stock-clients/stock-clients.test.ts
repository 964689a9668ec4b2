import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { Validator } from "@seriousme/openapi-schema-validator";
import { checkoutResponse, discount } from "@ucp/validators/2026-08-25";
import openapiTS, { astToString } from "openapi-typescript";
import { beforeAll, expect, test } from "vitest";
import { runCli } from "../../packages/cli/src/support/run-cli.test-util.js";
import { createShop } from "../merchant/shop.js";
import { buyTea } from "./client.js";

const here = (...parts) => join(import.meta.dirname, ...parts);
const read = (path) => JSON.parse(readFileSync(here(path), "utf8"));
const business = createShop({ url: "https://shop.example", knownPlatform: () => read("profile.json") });

let document: Parameters<typeof openapiTS>[0];

beforeAll(async () => {
  const args = ["--profile", here("profile.json"), "--emit", "openapi,mcp", "--out", here("generated/ucp")];
  expect(await runCli(["generate", ...args])).toMatchObject({ code: 0 });
  document = read("generated/ucp/openapi/shopping.rest.openapi.json");
});

test("a stock validator accepts the exported document", async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
});

test("the create request has the extension's field and none of the server's", () => {
  const { tools } = read("generated/ucp/mcp/tools.json");
  expect(tools.map(({ name }) => name)).toEqual(
    ["create", "get", "update", "complete", "cancel"].map((verb) => `${verb}_checkout`),
  );
  for (const schema of [
    document.components.schemas.CheckoutCreateRequest,
    tools[0].inputSchema.properties.checkout,
  ]) {
    const fields = Object.keys(schema.properties);
    expect(fields).toEqual(expect.arrayContaining(["line_items", "discounts"]));
    expect(fields.filter((name) => ["id", "status", "totals"].includes(name))).toEqual([]);
  }
});

test("a client generated from the document compiles, and completes a checkout", async () => {
  const types = await openapiTS(structuredClone(document), { defaultNonNullable: false, silent: true });
  writeFileSync(here("generated/client.d.ts"), astToString(types));
  const tsc = here("../../node_modules/typescript/bin/tsc");
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const compiled = spawnSync(process.execPath, [tsc, ...flags, here("client.ts")], { encoding: "utf8" });
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  const checkout = await buyTea(`${business.url}/ucp`, business.fetch);
  expect(checkout).toMatchObject({ status: "completed", discounts: { codes: ["SPRING"] } });
  expect(checkoutResponse.with(discount).validate(checkout)).toMatchObject({ ok: true });
});

test("the SDK's client accepts a checkout and an error response under the exported output schemas", async () => {
  const fetch = (url, init) => {
    const { id, method } = JSON.parse(init.body ?? "{}");
    if (method !== "tools/list") return business.fetch(new Request(url, init));
    return Response.json({ jsonrpc: "2.0", id, result: read("generated/ucp/mcp/tools.json") });
  };
  const client = new Client({ name: "platform", version: "1.0.0" });
  await client.connect(new StreamableHTTPClientTransport(new URL(`${business.url}/ucp/mcp`), { fetch }));
  // From here on, the client checks each result against its tool's output schema.
  expect((await client.listTools()).tools[0].outputSchema).toBeDefined();
  const create = async (id) => {
    const meta = { "ucp-agent": { profile: "https://platform.example/.well-known/ucp" } };
    const checkout = { line_items: [{ item: { id }, quantity: 1 }] };
    return (await client.callTool({ name: "create_checkout", arguments: { meta, checkout } }))
      .structuredContent;
  };
  expect(await create("tea")).toMatchObject({ status: "ready_for_complete" });
  expect(await create("coal")).toMatchObject({ messages: [{ code: "item_unavailable" }] });
  await client.close();
});
