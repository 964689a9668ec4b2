import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import { Validator } from "@seriousme/openapi-schema-validator";
import { checkoutResponse, discount, errorResponse } from "@ucp/validators/2026-08-25";
import openapiTS, { astToString } from "openapi-typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runCli } from "../../packages/cli/src/support/run-cli.test-util.js";
import { createApp } from "./app.js";
import { buyTea } from "./client.js";

const here = (...parts) => join(import.meta.dirname, ...parts);
const HEADERS = {
  "content-type": "application/json",
  "ucp-agent": 'profile="https://platform.example/.well-known/ucp"',
  "idempotency-key": crypto.randomUUID(),
  "request-id": crypto.randomUUID(),
};

let server: ReturnType<typeof serve>;
let baseUrl: string;
let document: Parameters<typeof openapiTS>[0];

beforeAll(async () => {
  const args = ["--profile", here("profile.json"), "--emit", "openapi", "--out", here("generated/ucp")];
  expect(await runCli(["generate", ...args])).toMatchObject({ code: 0 });
  document = JSON.parse(readFileSync(here("generated/ucp/openapi/shopping.rest.openapi.json"), "utf8"));
  server = serve({ fetch: createApp().fetch, hostname: "127.0.0.1", port: 0 });
  await once(server, "listening");
  baseUrl = `http://127.0.0.1:${server.address().port}`;
});

afterAll(() => {
  server.closeAllConnections();
  server.close();
});

async function create(body, headers = HEADERS) {
  const response = await fetch(`${baseUrl}/checkout-sessions`, {
    method: "POST",
    headers,
    body,
    duplex: "half",
  });
  return { status: response.status, body: await response.json() };
}

test("a stock validator accepts the exported document", async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
});

test("the create request has the extension's field and none of the server's", () => {
  const fields = Object.keys(document.components.schemas.CheckoutCreateRequest.properties);
  expect(fields).toEqual(expect.arrayContaining(["line_items", "discounts"]));
  expect(fields.filter((name) => ["id", "status", "totals"].includes(name))).toEqual([]);
});

test("a client generated from the document compiles, and completes a checkout", async () => {
  const types = await openapiTS(structuredClone(document), { defaultNonNullable: false, silent: true });
  writeFileSync(here("generated/client.d.ts"), astToString(types));
  const tsc = here("../../node_modules/typescript/bin/tsc");
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const compiled = spawnSync(process.execPath, [tsc, ...flags, here("client.ts")], { encoding: "utf8" });
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  const checkout = await buyTea(baseUrl);
  expect(checkout).toMatchObject({ status: "completed", discounts: { codes: ["SPRING"] } });
  expect(checkoutResponse.with(discount).validate(checkout)).toMatchObject({ ok: true });
});

const { "idempotency-key": _, ...withoutKey } = HEADERS;
const tea = (quantity, more = {}) =>
  JSON.stringify({ line_items: [{ item: { id: "tea" }, quantity }], ...more });

test.each([
  ["a wrong field", tea(0), HEADERS, 400, { code: "invalid", path: "$.line_items[0].quantity" }],
  [
    "a wrong extension field",
    tea(1, { discounts: { codes: 7 } }),
    HEADERS,
    400,
    { path: "$.discounts.codes" },
  ],
  ["a missing header", tea(1), withoutKey, 400, { code: "missing" }],
  ["broken JSON", "{", HEADERS, 400, { code: "invalid_json" }],
  ["an oversized body", " ".repeat(1024 * 1024 + 1), HEADERS, 413, { code: "request_too_large" }],
  [
    "an oversized body of unstated length",
    new Blob([" ".repeat(1024 * 1024 + 1)]).stream(),
    HEADERS,
    413,
    {},
  ],
  ["an unknown product", tea(1).replace("tea", "coal"), HEADERS, 200, { code: "item_unavailable" }],
])("%s gets a UCP error", async (_name, sent, headers, status, message) => {
  const response = await create(sent, headers);
  expect(response).toMatchObject({ status, body: { messages: [message] } });
  expect(errorResponse.validate(response.body)).toMatchObject({ ok: true });
});
