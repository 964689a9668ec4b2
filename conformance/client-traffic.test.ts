import { connect } from "@ucp/client";
import { rest } from "@ucp/validators/2026-04-08/services";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { recordedExchanges } from "./support/recorded-traffic.js";

const exchanges = recordedExchanges();
const home = exchanges.find(({ request }) => request.url.endsWith("/.well-known/ucp"));
const replay = ({ response }) => new Response(response.body, response);

// The recorded requests are in the older shapes, and many are wrong on purpose, so the client sends sound ones.
const line_items = [{ item: { id: "tea" }, quantity: 1 }];
const BODIES = {
  create: { line_items },
  update: { line_items },
  complete: { payment: {} },
  search: { query: "tea" },
  lookup: { ids: ["tea"] },
  get_product: { id: "tea" },
};

function callIn({ request }) {
  const message = JSON.parse(request.body ?? "{}");
  const operation = message.jsonrpc ? message.params?.name : rest.route(request);
  if (!operation) return undefined;
  const { route, body, op } = rest.describe(operation);
  const id = message.jsonrpc ? message.params.arguments.id : new URL(request.url).pathname.split("/")[2];
  return {
    transport: message.jsonrpc ? "mcp" : "rest",
    method: operation.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
    args: [...(route.includes("{") ? [id] : []), ...(body ? [BODIES[operation] ?? BODIES[op]] : [])],
  };
}

async function outcomeOf(exchange) {
  const { transport, method, args } = callIn(exchange);
  const fetch = (url, init) => {
    if (url === home.request.url) return replay(home);
    if (url.startsWith("https://agent.example")) return new Response(null, { status: 404 });
    expect([init.method, url]).toEqual([exchange.request.method, exchange.request.url]);
    if (transport === "rest") return replay(exchange);
    const { headers, status, body } = exchange.response;
    // The reply must carry the call's own id, which undoes the recorded signature.
    const answer = JSON.stringify({ ...JSON.parse(body), id: JSON.parse(init.body).id });
    return new Response(answer, { status, headers: { "content-type": headers.get("content-type") } });
  };
  const verify = transport === "rest" ? "always" : "if-signed";
  const settings = {
    profileUrl: "https://agent.example/p",
    fetch,
    transport,
    verify,
    retries: 0,
  };
  return (await connect(home.request.url, settings))[method](...args);
}

function tally(labels) {
  const counts = {};
  for (const label of labels.sort()) counts[label] = (counts[label] ?? 0) + 1;
  return counts;
}

beforeAll(() => vi.setSystemTime("2027-01-01"));
afterAll(() => vi.useRealTimers());

const calls = exchanges.filter(callIn);

test("the client reaches each recorded URL, and tells what each answer is", async () => {
  const outcomes = await Promise.all(calls.map((exchange) => outcomeOf(exchange)));
  expect(
    tally(outcomes.map(({ ok, error }) => (ok ? "ok" : `${error.kind} ${error.code}`))),
  ).toMatchInlineSnapshot(`
    {
      "business capabilities_incompatible": 2,
      "business not_found": 1,
      "business out_of_stock": 1,
      "ok": 182,
      "protocol algorithm_unsupported": 1,
      "protocol digest_mismatch": 1,
      "protocol http_400": 2,
      "protocol http_404": 1,
      "protocol http_409": 1,
      "protocol idempotency_key_conflict": 4,
      "protocol idempotency_storage_unavailable": 1,
      "protocol invalid_profile_url": 2,
      "protocol invalid_request": 1,
      "protocol key_not_found": 1,
      "protocol profile_malformed": 1,
      "protocol profile_unreachable": 1,
      "protocol request_too_large": 1,
      "protocol signature_invalid": 3,
      "protocol signature_missing": 1,
      "protocol version_unsupported": 1,
    }
  `);
});

test("each resource over REST arrives verified, and in the newer release", async () => {
  const isResource = ({ request, response }) =>
    rest.route(request) && response.status < 300 && JSON.parse(response.body).ucp.status !== "error";
  const outcomes = await Promise.all(calls.filter(isResource).map(outcomeOf));
  const labels = outcomes.map(({ value, signedBy }) => `${value?.ucp.version} ${signedBy}`);
  expect(tally(labels)).toEqual({
    [`2026-08-25 ${JSON.parse(home.response.body).signing_keys[0].kid}`]: 176,
  });
});
