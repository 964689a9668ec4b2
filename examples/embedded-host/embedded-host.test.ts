import { embedded } from "@ucp/validators/2026-08-25/services";
import { expect, test } from "vitest";
import { price } from "../merchant/pricing.js";
import { createHost } from "./host.js";

const origin = "https://shop.example";
const ucp = { version: "2026-08-25", payment_handlers: {} };
const checkout = { ucp, ...price("1", { line_items: [{ item: { id: "tea" }, quantity: 1 }] }) };

function receive(message, sender = {}) {
  const seen = { sent: [], shown: [] };
  const window = { postMessage: (reply) => seen.sent.push(reply) };
  const listener = createHost(
    { origin, window },
    { show: (text) => seen.shown.push(text), open: () => true },
  );
  listener({ origin, source: window, data: structuredClone({ jsonrpc: "2.0", ...message }), ...sender });
  return seen;
}

test("answers the handshake", () => {
  const [reply] = receive({ id: "1", method: "ec.ready", params: { delegate: [] } }).sent;
  expect(embedded.validateResponse("ec.ready", reply)).toMatchObject({ ok: true, value: { id: "1" } });
});

test("reads an extension's fields in a notification, and does not answer it", () => {
  const fulfillment = { methods: [{ id: "m", type: "shipping", line_item_ids: ["line-0"] }] };
  const message = { method: "ec.fulfillment.change", params: { checkout: { ...checkout, fulfillment } } };
  expect(receive(message)).toEqual({ sent: [], shown: ["Delivery: shipping"] });
});

test("a refusal is a result, not a JSON-RPC error", () => {
  const [reply] = receive({
    id: 2,
    method: "ec.window.open_request",
    params: { url: "ftp://shop.example/terms" },
  }).sent;
  expect(embedded.validateResponse("ec.window.open_request", reply)).toMatchObject({
    ok: true,
    value: { result: { ucp: { status: "error" } } },
  });
});

test.each([
  [{ id: 3, method: "ec.ready", params: { delegate: "all" } }, -32602],
  [{ id: 3, method: "ec.dance", params: {} }, -32601],
  [{ id: 3, method: "ec.auth", params: {} }, -32601],
])("%j is answered with %i", (message, code) => {
  expect(receive(message).sent).toMatchObject([{ id: 3, error: { code } }]);
});

test.each([
  ["an invalid notification", { method: "ec.complete", params: { checkout: {} } }, {}],
  ["another origin", { method: "ec.complete", params: { checkout } }, { origin: "https://other.example" }],
  ["another window", { method: "ec.complete", params: { checkout } }, { source: {} }],
])("ignores %s", (_, message, sender) => {
  expect(receive(message, sender)).toEqual({ sent: [], shown: [] });
});
