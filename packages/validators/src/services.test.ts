import * as latest from "@ucp/validators/2026-08-25";
import { businessError, capabilities, mcp, rest } from "@ucp/validators/2026-08-25/services";
import { describe, expect, test } from "vitest";
import { negotiate, toErrorResponse } from "./helpers/index.js";

const profile = "https://agent.example/p";
const headers = {
  "ucp-agent": `profile="${profile}"`,
  "idempotency-key": crypto.randomUUID(),
  "request-id": crypto.randomUUID(),
};
const meta = { "ucp-agent": { profile } };
const tea = { line_items: [{ item: { id: "tea" }, quantity: 1 }] };
const incompatible = businessError({
  code: "capabilities_incompatible",
  content: "None.",
  severity: "unrecoverable",
});
const framed = (members) => ({ jsonrpc: "2.0", ...members });
const post = (body, sent = headers) =>
  new Request("https://shop.example/checkout-sessions", {
    method: "POST",
    headers: { "content-type": "application/json", ...sent },
    body: JSON.stringify(body),
  });

describe("responses that the prose prescribes", () => {
  test.each(mcp.methods)("%s can answer with an error response, but not with a broken one", (name) => {
    const verdictsOn = (body) => [
      rest.validateResponse(name, { status: 200, body }).ok,
      mcp.validateResponse(name, framed({ id: 1, result: mcp.toolResult(name, body) })).ok,
    ];
    expect(verdictsOn(incompatible)).toEqual([true, true]);
    expect(verdictsOn({ ...incompatible, messages: [] })).toEqual([false, false]);
  });

  test.each([
    [
      424,
      { code: "profile_unreachable", content: "Timed out." },
      { code: "profile_unreachable", content: "Timed out." },
    ],
    [400, incompatible, { code: "capabilities_incompatible", content: "None." }],
    [404, { detail: "No such cart." }, { content: "No such cart." }],
    [429, undefined, {}],
    [502, "<html>", {}],
  ])("%i is a protocol error", (status, body, error) => {
    const { value } = rest.validateResponse("get_cart", { status, body, headers: { "Retry-After": "3" } });
    expect(value).toEqual({ status, body, error, headers: { "retry-after": "3" } });
  });

  test.each([204, 302, 600])("%i is still refused", (status) => {
    expect(rest.validateResponse("get_cart", { status }).issues).toMatchObject([{ path: ["status"] }]);
  });
});

test.each([undefined, "", "hello world", 'profile="..."'])(
  "the agent %j is invalid_profile_url",
  async (agent) => {
    const { "ucp-agent": _, ...others } = headers;
    const sent = agent === undefined ? others : { ...others, "ucp-agent": agent };
    const { response } = await rest.guard("create_checkout", post(tea, sent));
    const code = "invalid_profile_url";
    expect([response.status, await response.json()]).toMatchObject([400, { code, messages: [{ code }] }]);
    const params = {
      name: "get_cart",
      arguments: { id: "1", meta: agent && { "ucp-agent": { profile: agent } } },
    };
    expect(mcp.validateToolCall(params).error).toMatchObject({ code: -32001, data: { code } });
  },
);

describe("fields that the operation omits", () => {
  const sent = {
    line_items: [{ item: { id: "tea", price: 1 }, quantity: 1 }],
    continue_url: "https://elsewhere.example/",
    discounts: { codes: ["A"], applied: [{ amount: 900 }] },
    "com.example.note": { price: 1 },
  };
  const kept = { ...tea, discounts: { codes: ["A"] }, "com.example.note": { price: 1 } };

  test("are stripped from a copy, under an extension too, and unknown ones stay", async () => {
    const before = structuredClone(sent);
    const options = { omitted: "strip" };
    const validator = latest.withOptions(latest.checkoutCreateRequest, options).with(latest.discount);
    const call = { name: "create_checkout", arguments: { meta, checkout: sent } };
    expect([
      validator.parse(sent),
      validator["~standard"].validate(sent).value,
      (await rest.withOptions(options).with(latest.discount).guard("create_checkout", post(sent))).value.body,
      mcp.with(latest.discount).withOptions(options).validateToolCall(call).value.arguments.checkout,
    ]).toEqual([kept, kept, kept, kept]);
    expect(sent).toEqual(before);
    expect(validator.parse(kept)).toBe(kept);
  });

  test("or rejected, each at its place", async () => {
    const { response } = await rest.withOptions({ omitted: "reject" }).guard("create_checkout", post(sent));
    expect((await response.json()).messages).toMatchObject([
      { code: "readonly_field_not_allowed", path: "$.line_items[0].item.price" },
      { code: "readonly_field_not_allowed", path: "$.continue_url" },
    ]);
  });

  test("or kept, by default", () => {
    expect(rest.validateRequest("create_checkout", { headers, body: sent }).value.body).toBe(sent);
    expect(() => latest.withOptions(latest.checkoutCreateRequest, { omitted: "drop" })).toThrow("strip");
  });
});

test("toErrorResponse words a request's issues as the guard does", async () => {
  const [body, sent] = [{ line_items: [{ quantity: 0 }] }, { ...headers, "request-id": "1" }];
  const { response } = await rest.guard("create_checkout", post(body, sent));
  const made = toErrorResponse(rest.validateRequest("create_checkout", { headers: sent, body }).issues);
  expect(made).toEqual(await response.json());
  expect(made.messages[1]).toMatchObject({ path: "$.line_items[0].item", severity: "recoverable" });
});

test.each([
  ["/favicon.ico", undefined, undefined, undefined],
  ["/", undefined, undefined, undefined],
  ["/buy/favicon.ico", "/buy", undefined, undefined],
  ["/buy/tea:2", "/buy", undefined, "resolve_permalink_with_items"],
  ["/ucp/tea:2", "/ucp", ["dev.ucp.shopping.cart"], undefined],
  ["/ucp/carts/1", "/ucp", ["dev.ucp.shopping.cart"], "get_cart"],
])("GET %s below %s with %j is %s", (url, base, served, name) => {
  expect(rest.route({ method: "GET", url }, base, { capabilities: served })).toBe(name);
});

test("negotiation gives the transports that both list", () => {
  const version = "2026-08-25";
  const party = (...transports) => ({
    ucp: {
      version,
      services: {
        "dev.ucp.shopping": transports.map((transport) => ({ version, transport, endpoint: profile })),
      },
      capabilities: { "dev.ucp.shopping.cart": [{ version }] },
    },
  });
  expect(negotiate(party("rest"), party("mcp")).transports).toEqual([]);
  expect(negotiate(party("rest", "mcp"), party("a2a", "mcp")).transports).toEqual([
    { service: "dev.ucp.shopping", transport: "mcp", version, endpoint: profile },
  ]);
});

test("MCP's own rules on ids and results hold", () => {
  const params = { name: "get_cart", arguments: { meta, id: "1" } };
  const error = { code: -32700, message: "Parse error" };
  const paused = { resultType: "input_required", requestState: "s" };
  expect(mcp.validateRequest(framed({ id: null, method: "tools/call", params })).error.code).toBe(-32600);
  expect(mcp.validateResponse("get_cart", framed({ error })).value).toEqual({ id: null, error });
  expect(mcp.validateResponse("get_cart", framed({ id: 1, result: paused })).value.inputRequired).toBe(
    paused,
  );
  expect(mcp.validateToolCall({ ...params, arguments: { meta } }).result).toMatchObject({ isError: true });
  expect(mcp.validateToolCall({ ...params, name: "get_kart" }).result).toBeUndefined();
});

test("the bindings describe each operation and capability", () => {
  const purpose = { capabilities: ["dev.ucp.shopping.cart"], op: "update" };
  expect(rest.describe("update_cart")).toMatchObject({ ...purpose, method: "PUT", route: "/carts/{id}" });
  expect(mcp.describe("update_cart")).toMatchObject({
    ...purpose,
    params: [
      { name: "meta", role: "meta" },
      { name: "id", role: "parameter" },
      { name: "cart", role: "body" },
    ],
  });
  expect(capabilities.find(({ extension }) => extension === latest.discount)).toMatchObject({
    version: "2026-08-25",
    extends: expect.arrayContaining(["dev.ucp.shopping.checkout"]),
  });
});
