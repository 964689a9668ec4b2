import { readFileSync } from "node:fs";
import { UcpRuntime } from "@ucp/core/runtime";
import { ERRATA } from "@ucp/protocol/errata/errata";
import { RELEASES } from "@ucp/protocol/versions/releases";
import * as january from "@ucp/validators/2026-01-11";
import * as april from "@ucp/validators/2026-04-08";
import { businessError, embedded, mcp, rest } from "@ucp/validators/2026-08-25/services";
import { expect, test } from "vitest";
import { runCli } from "../../cli/src/support/run-cli.test-util.js";
import { validateResponse } from "./helpers/index.js";

const errata = { errata: true };
const noted = (id) => ({ ok: false, issues: [{ message: expect.stringContaining(`erratum "${id}"`) }] });
const unnoted = { ok: false, issues: [{ message: expect.not.stringContaining("erratum") }] };

const version = "2026-04-08";
const checkoutAt = (...destinations) => ({
  ucp: {
    version,
    payment_handlers: {},
    capabilities: {
      "dev.ucp.shopping.checkout": [{ version }],
      "dev.ucp.shopping.fulfillment": [{ version }],
    },
  },
  id: "c1",
  status: "incomplete",
  currency: "EUR",
  line_items: [],
  links: [],
  totals: ["subtotal", "total"].map((type) => ({ type, amount: 0 })),
  fulfillment: { methods: [{ id: "m1", type: "pickup", line_item_ids: [], destinations }] },
});
const store = { id: "harbour", name: "Harbour Street" };

test.each([
  [
    "pickup-destination",
    april.checkoutResponse.with(april.fulfillment),
    checkoutAt(store),
    checkoutAt({ name: "" }),
  ],
  ["ap2-key-binding", april.ap2MandateCheckoutMandate, "aa.bb.cc~dd~ee.ff.gg", "aa.bb.cc~dd~ee.ff"],
  [
    "card-credential",
    january.paymentCredentialResponse,
    { type: "card", card_number_type: "dpan" },
    { type: 1 },
  ],
])("%s lifts its refusal and no other", (id, validator, lifted, wrong) => {
  const lenient = april.withOptions(validator, errata);
  expect([validator.validate(lifted), validator.validate(wrong)]).toMatchObject([noted(id), unnoted]);
  expect([lenient.is(lifted), lenient.validate(lifted).ok, lenient.is(wrong)]).toEqual([true, true, false]);
});

test("a mistake is found behind any number of lifted refusals", () => {
  const lenient = april.withOptions(april.checkoutResponse, errata).with(april.fulfillment);
  expect(lenient.validate(checkoutAt(...Array(150).fill(store), 7)).issues).toMatchObject([
    { path: ["fulfillment", "methods", 0, "destinations", 150] },
  ]);
});

test("validateResponse takes the option too", async () => {
  const results = await Promise.all(
    [{}, errata].map((options) => validateResponse(checkoutAt(store), options)),
  );
  expect(results).toMatchObject([noted("pickup-destination"), { ok: true }]);
});

test("a double match names both branches", () => {
  const { issues } = april.checkoutResponse.with(april.fulfillment).validate(checkoutAt(store));
  expect(issues[0].message).toMatch(/ShippingDestination\w* and RetailLocation/);
});

const profile = "https://agent.example/p";
const SHORT_KEY = "k7Qm2Vx9LpR4tZ8wYc3NbD";

test("the services apply the errata on headers, meta and results", async () => {
  const headers = {
    "ucp-agent": `profile="${profile}"`,
    "idempotency-key": crypto.randomUUID(),
    "request-id": crypto.randomUUID(),
  };
  const cancel = (changed) => (service) =>
    service.validateRequest("cancel_cart", { path: { id: "1" }, headers: { ...headers, ...changed } });
  const call = {
    name: "cancel_cart",
    arguments: { id: "1", meta: { "ucp-agent": { profile }, "idempotency-key": SHORT_KEY } },
  };
  const result = businessError({ code: "not_supported_error", content: "No.", severity: "unrecoverable" });
  const reply = { jsonrpc: "2.0", id: 1, result };
  const cases = [
    ["optional-request-id", rest, cancel({ "request-id": undefined })],
    ["idempotency-key-form", rest, cancel({ "idempotency-key": SHORT_KEY })],
    ["idempotency-key-form", mcp, (service) => service.validateToolCall(call)],
    ["action-ready-error", embedded, (service) => service.validateResponse("action.ready", reply)],
  ];
  for (const [id, service, check] of cases) {
    expect([check(service), check(service.withOptions(errata))]).toMatchObject([noted(id), { ok: true }]);
  }
  for (const changed of [{ "idempotency-key": SHORT_KEY.slice(1) }, { "request-id": SHORT_KEY }]) {
    expect([rest, rest.withOptions(errata)].map(cancel(changed))).toMatchObject([unnoted, unnoted]);
  }
  const atRunTime = async (options) =>
    (await new UcpRuntime(options).forPayload(reply, { method: "action.ready" })).validate(reply);
  expect([await atRunTime({}), await atRunTime(errata)]).toMatchObject([
    noted("action-ready-error"),
    { ok: true },
  ]);
});

test("at run time too, a search can answer with an error response", async () => {
  const structuredContent = businessError({
    code: "capabilities_incompatible",
    content: "No.",
    severity: "unrecoverable",
  });
  const reply = { jsonrpc: "2.0", id: 1, result: { structuredContent, content: [] } };
  const validator = await new UcpRuntime().forPayload(reply, { method: "search_catalog" });
  expect(validator.validate(reply)).toMatchObject({ ok: true });
});

test("ucpc validate takes --errata", async () => {
  const stdin = JSON.stringify(checkoutAt(store));
  expect(await runCli(["validate"], { stdin })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/retail_location.*pickup-destination/),
  });
  expect(await runCli(["validate", "--errata"], { stdin })).toMatchObject({ code: 0 });
});

test.each(RELEASES)("the errata that list %s are those that its generated code is marked with", (release) => {
  const code = ["validators/index.js", "services/index.js", "services/parts/index.js"]
    .map((path) => readFileSync(new URL(`../generated/${release}/${path}`, import.meta.url), "utf8"))
    .join();
  const optional = ERRATA.filter(({ applies }) => applies === "option");
  expect(optional.filter(({ id }) => code.includes(`"${id}"`))).toEqual(
    optional.filter(({ releases }) => releases.includes(release)),
  );
});
