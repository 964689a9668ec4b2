import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { checkout, line_items, network, profile, SHOP } from "../src/business.test-util.js";
import { toolsOf } from "../src/index.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const version = "2026-08-25";
const [TRIP, WRAP] = ["com.example.travel.trip", "com.example.shopping.gift_wrap"];
const text = { type: "string" };
const trip = { $ref: "trip.json" };
const json = (schema) => ({ content: { "application/json": { schema } } });
const param = (name, schema, more) => ({ name, required: true, schema, ...more });
const meta = param("meta", { type: "object", required: ["ucp-agent"] });
const info = { title: "Travel", version };

const FILES = {
  "package.json": { type: "module" },
  "travel/trip.json": {
    name: TRIP,
    type: "object",
    required: ["id", "to"],
    properties: { id: { ...text, ucp_request: "omit" }, to: text },
  },
  "travel/rest.json": {
    openapi: "3.1.0",
    info,
    paths: {
      "/trips": {
        post: {
          operationId: "create_trip",
          requestBody: { required: true, ...json(trip) },
          responses: { 201: json(trip) },
        },
      },
      "/trips/{trip}/legs/{leg}": {
        get: {
          operationId: "get_leg",
          parameters: [
            param("leg", { type: "integer" }, { in: "path" }),
            param("trip", text, { in: "path" }),
            { name: "with", in: "query", schema: { type: "array", items: text } },
          ],
          responses: { 200: json(trip) },
        },
      },
    },
  },
  "travel/mcp.json": {
    openrpc: "1.3.2",
    info,
    methods: [
      {
        name: "update_trip",
        params: [meta, param("id", text), param("trip", trip)],
        result: { name: "trip", schema: trip },
      },
    ],
  },
  "gift_wrap.json": {
    $id: "https://example.com/gift_wrap.json",
    name: WRAP,
    $defs: {
      "dev.ucp.shopping.checkout": {
        allOf: [
          { $ref: `https://ucp.dev/${version}/schemas/shopping/checkout.json` },
          { properties: { ribbon: { enum: ["red"] } } },
        ],
      },
    },
  },
  "use.ts": `
    import { connect } from "@ucp/client";
    import * as travel from "./out-travel/services/index.js";
    import * as wrapping from "./out-wrap/services/index.js";
    import { giftWrap } from "./out-wrap/validators/index.js";

    const agency = await connect("", { profileUrl: "", services: travel });
    const made = await agency.createTrip({ to: "Oslo" });
    if (made.ok) await agency.updateTrip(made.value.id, { to: made.value.to });
    await agency.getLeg("t", 1, { query: { with: ["seats"] } });
    // @ts-expect-error
    await agency.updateTrip("t", { to: "Oslo", form: "Rome" });
    // @ts-expect-error
    agency.createCheckout;

    const whole = await connect("", { profileUrl: "", services: wrapping });
    const added = await connect("", { profileUrl: "", extensions: [giftWrap] });
    await whole.createCheckout({ line_items: [], ribbon: "red" });
    await added.createCheckout({ line_items: [], ribbon: "red", discounts: {} });
    // @ts-expect-error
    await whole.createCheckout({ line_items: [], ribbon: "blue" });
    // @ts-expect-error
    await added.createCheckout({ line_items: [], ribbon: "blue" });`,
};

const folder = mkdtempSync(join(tmpdir(), "ucp-client-"));
const load = (path) => createRequire(import.meta.url)(join(folder, path, "index.js"));

function node(script, args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, script), ...args.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
}

beforeAll(() => {
  for (const [path, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content));
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  node("bin/ucpc.js", "generate --source travel --emit types,services --out out-travel");
  node("bin/ucpc.js", "generate --extension gift_wrap.json --emit types,services --out out-wrap");
});
afterAll(() => rmSync(folder, { recursive: true }));

test("generated services and extensions type the methods", () => {
  node("node_modules/typescript/bin/tsc", "--noEmit --strict --module nodenext --target es2023 use.ts");
});

const offering = (ucp) => ({ [`${SHOP}/.well-known/ucp`]: profile(version, ucp) });

test("a new service is called at its own endpoints", async () => {
  const services = {
    ...profile().ucp.services,
    "com.example.travel": ["rest", "mcp"].map((transport) => ({
      version,
      transport,
      endpoint: `${SHOP}/${transport}-travel`,
    })),
  };
  const capabilities = { [TRIP]: [{ version, schema: "https://example.com/trip.json" }] };
  const answer = ({ json }) =>
    json?.to === "Nowhere" ? new Response(null, { status: 502 }) : { id: "t", to: "Oslo" };
  const { open, calls } = network(answer, offering({ services, capabilities }));
  const agency = await open({ services: load("out-travel/services") });
  const results = [
    await agency.createTrip({ to: "Oslo" }),
    await agency.getLeg("t", 2, { query: { with: ["a", "b"] } }),
    await toolsOf(agency)[0].call({ id: "t", trip: { to: "Oslo" } }),
    await agency.updateTrip("t", { to: 1 }),
    await agency.createTrip({ to: "Nowhere" }),
  ];
  expect(results.map(({ error }) => error?.code)).toEqual([
    undefined,
    undefined,
    undefined,
    "invalid_request",
    "http_502",
  ]);
  // This create promises nothing about idempotency keys, so the last call is not repeated.
  expect(calls.map(({ url }) => url.slice(SHOP.length))).toEqual([
    "/rest-travel/trips",
    "/rest-travel/trips/t/legs/2?with=a&with=b",
    "/mcp-travel",
    "/rest-travel/trips",
  ]);
  expect(calls[2].json.params.arguments).toMatchObject({ id: "t", trip: { to: "Oslo" } });
});

test.each([
  ["services", () => load("out-wrap/services")],
  ["extensions", () => [load("out-wrap/validators").giftWrap]],
])("an extension given in %s is validated both ways", async (option, value) => {
  const entry = {
    version,
    schema: "https://example.com/gift_wrap.json",
    extends: "dev.ucp.shopping.checkout",
  };
  const capabilities = { ...profile().ucp.capabilities, [WRAP]: [entry] };
  const shop = await network(() => checkout({ ribbon: "blue" }), offering({ capabilities })).open({
    [option]: value(),
  });
  const kindFor = async (ribbon) => (await shop.createCheckout({ line_items, ribbon })).error.kind;
  expect([await kindFor("blue"), await kindFor("red")]).toEqual(["request", "response"]);
});
