import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { schemasFrom, shippedFolder } from "@ucp/core";
import { diffSchemas } from "@ucp/diff";
import { checkoutSessionCreateRequest, withOptions } from "@ucp/validators/acp/2026-04-17";
import { rest } from "@ucp/validators/acp/2026-04-17/services";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { createTwoProtocolShop } from "../examples/two-protocols/shop.js";
import { runCli } from "../packages/cli/src/support/run-cli.test-util.js";
import { corpusPath } from "./support/corpus.js";

const VERSION = "2026-04-17";
const acp = (...parts) => corpusPath("reference/acp", VERSION, ...parts);
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));
const SCHEMA = acp("spec/json-schema/schema.agentic_checkout.json");
const OPENAPI = acp("spec/openapi/openapi.agentic_checkout.yaml");
const reference = readJson(SCHEMA);
const openapi = parse(readFileSync(OPENAPI, "utf8"));

/** Definitions from any files, as one document with local references. */
const bundleOf = (definitions) =>
  JSON.parse(
    JSON.stringify({ $defs: definitions }).replace(/"\$ref":"[^"]*\/(\w+)"/g, '"$ref":"#/$$defs/$1"'),
  );

describe("our ACP schemas", () => {
  const folder = join(shippedFolder(), "acp", VERSION);
  const ours = Object.assign({}, ...readdirSync(folder).map((file) => readJson(join(folder, file)).$defs));
  const webhook = parse(readFileSync(acp("spec/openapi/openapi.agentic_checkout_webhook.yaml"), "utf8"));
  const { WebhookEvent, EventDataOrder } = webhook.components.schemas;
  const theirs = { ...reference.$defs, WebhookEvent, EventDataOrder };
  const changesTo = (definitions) =>
    diffSchemas(
      schemasFrom({ "acp.json": bundleOf(theirs) }),
      schemasFrom({ "acp.json": bundleOf(definitions) }),
      {
        witnesses: false,
      },
    ).changes.map(({ code, site }) => `${code} ${site.pointer}`);

  test("differ from the reference only in definitions that no message uses", () => {
    const unused = ["GiftWrap", "PaymentMethodObject", "PaymentResponse", "SplitPayment"];
    expect(changesTo(ours).sort()).toEqual(unused.map((name) => `schema-removed /$defs/${name}`));
    expect(unused.filter((name) => JSON.stringify(reference).includes(`/${name}"`))).toEqual([]);
  });

  test("would not pass with one constraint changed", () => {
    const changed = structuredClone(ours);
    changed.AuthenticationMetadata.properties.acquirer_details.properties.acquirer_bin.maxLength = 12;
    changed.MessageSeverity.enum.pop();
    const added = changesTo(changed).filter((line) => !changesTo(ours).includes(line));
    expect(added.join()).toMatch(/acquirer_bin/);
    expect(added.join()).toMatch(/severity/i);
  });

  test("have the reference's operations", () => {
    const listed = Object.entries(openapi.paths).flatMap(([route, item]) =>
      ["get", "post"].flatMap((method) => (item[method] ? [[route, method, item]] : [])),
    );
    expect(listed).toHaveLength(rest.operations.length);
    for (const [route, method, item] of listed) {
      const { operationId, parameters = [], requestBody, responses } = item[method];
      const required = [...(item.parameters ?? []), ...parameters]
        .map((one) => (one.$ref ? openapi.components.parameters[one.$ref.split("/").at(-1)] : one))
        // OpenAPI has a parameter named Content-Type ignored.
        .flatMap(({ name, required }) => (required && name !== "Content-Type" ? name.toLowerCase() : []));
      const described = rest.describe(operationId);
      expect([described.route, described.method, described.body?.required, described.statuses[0]]).toEqual([
        route,
        method.toUpperCase(),
        requestBody?.required,
        Object.keys(responses)[0],
      ]);
      const ourRequired = described.parameters.flatMap((one) => (one.required ? one.name : []));
      expect([...new Set([...ourRequired, "authorization"])].sort()).toEqual(required.sort());
    }
  });
});

test("the errata admit every create request of ACP's examples, under our schemas and its own", async () => {
  const requests = [
    ...readdirSync(acp("examples/discount-extension")).map(
      (file) => readJson(acp("examples/discount-extension", file)).request,
    ),
    readJson(acp("examples/examples.multi_item_checkout.json")).create_multi_item_checkout_request,
  ];
  const lenient = withOptions(checkoutSessionCreateRequest, { errata: true });
  const args = ["validate", "-", "--schema", SCHEMA, "--def", "CheckoutSessionCreateRequest"];
  for (const request of requests) {
    expect([checkoutSessionCreateRequest.is(request), lenient.validate(request).issues]).toEqual([
      false,
      undefined,
    ]);
    const stdin = JSON.stringify(request);
    expect([
      (await runCli(args, { stdin })).code,
      (await runCli([...args, "--errata"], { stdin })).code,
    ]).toEqual([1, 0]);
  }
});

const CLIENT = `import createClient from "openapi-fetch";
import type { paths } from "./acp.js";

export async function buy(baseUrl: string, fetch: (request: Request) => Promise<Response>) {
  const client = createClient<paths>({ baseUrl, fetch });
  const header = () => ({
    Authorization: "Bearer key",
    "API-Version": "${VERSION}",
    "Content-Type": "application/json",
    "Idempotency-Key": crypto.randomUUID(),
  });
  const create = (id: string) =>
    client.POST("/checkout_sessions", {
      params: { header: header() },
      body: { currency: "usd", capabilities: {}, line_items: [{ id }] },
    });
  const at = (id = "") => ({ header: header(), path: { checkout_session_id: id } });

  const id = (await create("tea")).data?.id;
  await client.POST("/checkout_sessions/{checkout_session_id}", { params: at(id), body: { discounts: { codes: ["SPRING"] } } });
  const { data } = await client.GET("/checkout_sessions/{checkout_session_id}", { params: at(id) });
  const instrument = { type: "card", credential: { type: "spt", token: "spt_1" } };
  const paid = await client.POST("/checkout_sessions/{checkout_session_id}/complete", {
    params: at(id),
    body: { payment_data: { handler_id: data?.capabilities.payment?.handlers[0]?.id ?? "", instrument } },
  });
  await client.POST("/checkout_sessions/{checkout_session_id}/cancel", { params: at(id) });
  await client.POST("/checkout_sessions/{checkout_session_id}/cancel", { params: at((await create("pot")).data?.id) });
  await client.GET("/checkout_sessions/{checkout_session_id}", { params: at("absent") });
  await create("coffee");
  return paid.data;
}
`;

test("a client generated from ACP's own OpenAPI buys, and every response is valid against the reference", async () => {
  const examples = join(import.meta.dirname, "../examples");
  const generator = createRequire(join(examples, "package.json")).resolve("openapi-typescript/package.json");
  const folder = join(import.meta.dirname, "../.tmp/acp-client");
  mkdirSync(folder, { recursive: true });
  const run = (...args) => spawnSync(process.execPath, args, { encoding: "utf8", cwd: folder });
  expect(run(join(generator, "../bin/cli.js"), OPENAPI, "-o", "acp.d.ts").status).toBe(0);
  writeFileSync(join(folder, "client.ts"), CLIENT);
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  expect(run(join(examples, "../node_modules/typescript/bin/tsc"), ...flags, "client.ts")).toMatchObject({
    status: 0,
    stdout: "",
  });

  const ajv = addFormats.default(new Ajv2020({ strict: false })).addSchema(reference, "acp");
  const faultsIn = (name, body) => (ajv.validate(`acp#/$defs/${name}`, body) ? [] : ajv.errors);
  const shop = createTwoProtocolShop("http://localhost:8787", new Map([["key", "agent"]]));
  const discovery = await (await shop.fetch(new Request(`${shop.url}/.well-known/acp.json`))).json();
  expect(faultsIn("DiscoveryResponse", discovery)).toEqual([]);
  const statuses = [];
  const { buy } = await import(pathToFileURL(join(folder, "client.ts")).href);
  const session = await buy(discovery.api_base_url, async (request) => {
    const response = await shop.fetch(request);
    const name = !response.ok
      ? "Error"
      : request.url.endsWith("/complete")
        ? "CheckoutSessionWithOrder"
        : "CheckoutSession";
    expect(faultsIn(name, await response.clone().json())).toEqual([]);
    statuses.push(response.status);
    return response;
  });
  expect(statuses).toEqual([201, 200, 200, 200, 405, 201, 200, 404, 400]);
  expect([session.status, session.totals.at(-1).amount, session.order.checkout_session_id]).toEqual([
    "completed",
    810,
    session.id,
  ]);
});
