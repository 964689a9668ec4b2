import { readFileSync } from "node:fs";
import { convert, toUpdateRequest } from "@ucp/convert";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { expect, test } from "vitest";
import { isShared, NEW, OLD, shapeOf, validatorOf } from "../packages/convert/test/shapes.test-util.js";
import { corpusPath } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

const EXTENSIONS = {
  fulfillment: "fulfillment",
  discount: "discount",
  buyer_consent: "buyerConsent",
  ap2_mandate: "ap2Mandate",
  cart: "cart",
};
const CATALOG = { search: "search_catalog", lookup: "lookup_catalog", get_product: "get_product" };

const profile = (ucp) => ({ ucp: { version: OLD, services: {}, payment_handlers: {}, ...ucp } });
const handler = (entry) => profile({ payment_handlers: { "com.example.pay": [entry] } });
const method = (entry) => ({ fulfillment: { methods: [entry] } });

/** Examples of one part of a payload: how to put one in its place, the path to it, and its type in the newer release. */
const PARTS = {
  "payment_handler.json#/$defs/response_schema": ["profile", handler, "PaymentHandlerResponseSchema"],
  "payment_handler.json#/$defs/business_schema": ["profile", handler, "PaymentHandlerBusinessSchema"],
  "payment_handler.json#/$defs/platform_schema": ["profile", handler, "PaymentHandlerPlatformSchema"],
  "service.json#/$defs/business_schema": [
    "profile",
    (one) => profile({ services: { "dev.ucp.shopping": [one] } }),
    "ServiceBusinessSchema",
  ],
  "shopping/types/available_payment_instrument.json": [
    "profile",
    (one) => handler({ available_instruments: [one] }),
    "AvailablePaymentInstrument",
  ],
  "common/identity_linking.json#/$defs/scope_policy": [
    "profile",
    (one) =>
      profile({
        capabilities: {
          "dev.ucp.common.identity_linking": [
            { version: OLD, config: { scopes: { "dev.ucp.shopping.order:read": one } } },
          ],
        },
      }),
    "IdentityLinkingScopePolicy",
  ],
  "shopping/buyer_consent.json#/$defs/consent": [
    "update_checkout",
    (consent) => ({ buyer: { consent } }),
    "BuyerConsent*",
  ],
  "shopping/types/shipping_destination.json": [
    "update_checkout",
    (one) => method({ type: "shipping", destinations: [one] }),
    "ShippingDestination*",
  ],
  "shopping/types/fulfillment_method.json": ["update_checkout", method, "FulfillmentMethod*"],
  "shopping/types/order_line_item.json": ["get_order", (one) => ({ line_items: [one] }), "OrderLineItem*"],
};

function pathTo(value, wanted) {
  if (value === wanted) return [];
  for (const [name, member] of typeof value === "object" ? Object.entries(value) : []) {
    const below = pathTo(member, wanted);
    if (below) return [name, ...below];
  }
}

/** How to convert a vector's payload, and how to judge the result. */
function planFor({ schemas, direction, op }) {
  const [first] = schemas.map((one) => one.replace(/^schemas\//, ""));
  if (PARTS[first]) {
    const [operation, wrap, type] = PARTS[first];
    const path = pathTo(wrap(Symbol.for("part")), Symbol.for("part"));
    const name = type.replace("*", direction === "request" ? "UpdateRequest" : "Response");
    const { issuesOf } = validatorOf(NEW, { $ref: `#/$defs/${name}` });
    return {
      operation,
      direction,
      wrap,
      issuesOf: (value) => issuesOf(path.reduce((inner, step) => inner[step], value)),
    };
  }
  if (first.includes("error_response"))
    return { direction, ...validatorOf(NEW, { $ref: "#/$defs/ErrorResponse" }) };
  if (first.includes("profile_schema")) {
    const roles = [
      ["business", "response"],
      ["platform", "request"],
    ].filter(([role]) => !first.includes("#") || first.includes(role));
    const anyOf = roles.map(([, way]) => shapeOf(NEW, "profile", way).schema);
    return { operation: "profile", ...validatorOf(NEW, { anyOf }) };
  }
  const resource = /checkout$/.test(first) ? "checkout" : /(\w+)\.json/.exec(first)[1];
  const operation = CATALOG[op] ?? `${direction === "response" ? "get" : op}_${resource}`;
  const used = schemas
    .filter((one) => one.includes("#"))
    .map((one) => EXTENSIONS[/(\w+)\.json/.exec(one)[1]]);
  return { operation, direction, ...shapeOf(NEW, operation, direction, (name) => used.includes(name)) };
}

function tally(cases) {
  const counts = { payloads: cases.length, lossless: 0, withLosses: 0, refused: 0, cameBack: 0 };
  const reasons = {};
  const wrong = [];
  for (const { payload, operation, direction, issuesOf, wrap = (value) => value } of cases) {
    const input = wrap(payload);
    const options = { operation, direction, id: input.id };
    const result = convert(input, { ...options, from: OLD, to: NEW });
    for (const reason of new Set(
      (result.losses ?? result.issues).map(
        ({ code, message }) => `${result.ok ? "loss" : "refused"} ${code}: ${message}`,
      ),
    )) {
      reasons[reason] = (reasons[reason] ?? 0) + 1;
    }
    counts[!result.ok ? "refused" : result.losses.length > 0 ? "withLosses" : "lossless"]++;
    if (!result.ok) continue;
    wrong.push(
      ...issuesOf(result.value).map(({ path, message }) => `${operation} ${toJsonPath(path)}: ${message}`),
    );
    const back = convert(result.value, { ...options, from: NEW, to: OLD });
    if (result.losses.length > 0 || !back.ok || back.losses.length > 0) continue;
    expect(back.value).toEqual(input);
    counts.cameBack++;
  }
  expect([...new Set(wrong)]).toEqual([]);
  return [...Object.entries(counts), ...Object.entries(reasons).sort()]
    .map(([name, count]) => `${count} ${name}\n`)
    .join("");
}

function vectorCases(wants) {
  return readVectors(OLD).flatMap((vector) => {
    const plan = planFor(vector);
    return casesOf(vector)
      .filter((one) => one.validWithFormats && wants(one))
      .map(({ payload }) => ({ ...plan, payload }));
  });
}

const ROUTES = [
  [/^POST \/checkout-sessions$/, "create_checkout"],
  [/^POST \/carts$/, "create_cart"],
  [/^POST \/checkout-sessions\/.*\/complete$/, "complete_checkout"],
  [/^PUT \/checkout-sessions\//, "update_checkout"],
  [/^PUT \/carts\//, "update_cart"],
  [/ \/checkout-sessions\//, "get_checkout"],
  [/ \/carts\//, "get_cart"],
  [/ \/orders\//, "get_order"],
  [/ \/catalog\/search/, "search_catalog"],
  [/ \/catalog\/lookup/, "lookup_catalog"],
  [/ \/catalog\/product/, "get_product"],
  [/ \/\.well-known\/ucp$/, "profile"],
];

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Each recorded REST or MCP body that is valid as its operation's, or as an error response. */
function trafficCases() {
  const { entries } = JSON.parse(readFileSync(corpusPath("traffic", `${OLD}.har`), "utf8")).log;
  const error = (release) => validatorOf(release, { $ref: "#/$defs/ErrorResponse" });
  return entries.flatMap(({ request, response }) => {
    const [sent, answer] = [parsed(request.postData?.text), parsed(response.content.text)];
    const call = sent?.method === "tools/call" ? sent.params : undefined;
    const operation =
      call?.name ??
      ROUTES.find(([route]) => route.test(`${request.method} ${new URL(request.url).pathname}`))?.[1];
    const { checkout, cart, catalog } = call?.arguments ?? {};
    const bodies = call
      ? { request: checkout ?? cart ?? catalog, response: answer?.result?.structuredContent }
      : { request: sent, response: answer };
    return Object.entries(bodies).flatMap(([direction, payload]) => {
      if (!operation || !payload) return [];
      const shape = (release) =>
        payload.ucp?.status === "error" ? error(release) : shapeOf(release, operation, direction, isShared);
      return shape(OLD)?.issuesOf(payload).length === 0
        ? [{ payload, operation, direction, ...shape(NEW) }]
        : [];
    });
  });
}

test.each([
  ["examples", () => vectorCases(({ mutant }) => !mutant)],
  ["mutants", () => vectorCases(({ mutant }) => mutant)],
  ["traffic", trafficCases],
])(`each valid payload of the %s becomes a valid one of ${NEW}, or is refused`, async (name, cases) => {
  await expect(tally(cases())).toMatchFileSnapshot(`__snapshots__/convert-${name}.txt`);
});

test("each recorded checkout and cart gives a valid update request, and its kind is read from it", () => {
  const responses = trafficCases().filter(({ direction }) => direction === "response");
  const updatable = responses.filter(
    ({ operation, payload }) => /_(checkout|cart)$/.test(operation) && payload.id,
  );
  expect(updatable.length).toBeGreaterThan(100);
  for (const { operation, payload } of updatable) {
    const { issuesOf } = shapeOf(OLD, operation.replace(/^[a-z]+/, "update"), "request", isShared);
    expect(issuesOf(toUpdateRequest(payload).value)).toEqual([]);
  }
  for (const { operation, payload } of responses) {
    expect(convert(payload, { to: NEW })).toEqual(convert(payload, { to: NEW, operation }));
  }
});
