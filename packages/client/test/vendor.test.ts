import { expect, test } from "vitest";
import { checkout, line_items, network, profile, SHOP } from "../src/business.test-util.js";
import { toolsOf } from "../src/index.js";
import {
  param,
  TRIP,
  TRIP_SCHEMA,
  text,
  tripBody,
  vendorProject,
  version,
  WRAP,
  WRAP_SCHEMA,
} from "./vendor.test-util.js";

const { load, expectToCompile } = vendorProject({
  "/trips": {
    post: {
      operationId: "create_trip",
      requestBody: { required: true, ...tripBody },
      responses: { 201: tripBody },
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
      responses: { 200: tripBody },
    },
  },
});

const USE = `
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
    await added.createCheckout({ line_items: [], ribbon: "blue" });`;

test("generated services and extensions type the methods", () => {
  expectToCompile(USE);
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
  const capabilities = { [TRIP]: [{ version, schema: TRIP_SCHEMA }] };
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
    schema: WRAP_SCHEMA,
    extends: "dev.ucp.shopping.checkout",
  };
  const capabilities = { ...profile().ucp.capabilities, [WRAP]: [entry] };
  const shop = await network(() => checkout({ ribbon: "blue" }), offering({ capabilities })).open({
    [option]: value(),
  });
  const kindFor = async (ribbon) => (await shop.createCheckout({ line_items, ribbon })).error.kind;
  expect([await kindFor("blue"), await kindFor("red")]).toEqual(["request", "response"]);
});
