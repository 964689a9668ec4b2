import { expect, test } from "vitest";
import { loadSchemas } from "../index.js";
import { compileValidator } from "../validate/index.js";
import { EnvelopeChecker, loadServices } from "./index.js";

const set = loadSchemas({ release: "2026-04-08" });
const checker = new EnvelopeChecker(set, loadServices(set), compileValidator);
const check = (message, options = {}) => checker.check({ jsonrpc: "2.0", ...message }, options);
const pathsOf = ({ issues }) => issues.map(({ path }) => path.join("/"));

const meta = { "ucp-agent": { profile: "https://platform.example/p" } };
const version = "2026-04-08";
const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
const cartWith = (...names) => ({
  ucp: {
    version,
    capabilities: Object.fromEntries(names.map((name) => [`dev.ucp.shopping.${name}`, [{ version }]])),
  },
  ...{ id: "c", line_items: [], currency: "USD", totals },
});
const toolCall = (name, input) => ({ id: 1, method: "tools/call", params: { name, arguments: input } });

test.each([
  ["a tool call", toolCall("get_cart", { meta, id: "c" }), undefined, []],
  ["a direct call by position", { id: 1, method: "get_cart", params: [meta, "c"] }, undefined, []],
  ["a notification", { method: "ep.cart.start", params: { cart: cartWith() } }, undefined, []],
  ["a missing meta", toolCall("get_cart", { id: "c" }), -32001, ["params/arguments/meta"]],
  ["a wrong position", { id: 1, method: "get_cart", params: [meta, 7] }, -32602, ["params/1"]],
  ["an unknown tool", toolCall("ec.ready", {}), -32602, ["params/name"]],
  ["an unknown method", { id: 1, method: "constructor" }, -32601, ["method"]],
  ["another version", { jsonrpc: "1.0", id: 1, method: "get_cart" }, -32600, ["jsonrpc"]],
  ["a request with no id", { method: "ec.auth", params: {} }, -32600, ["id"]],
  ["a notification with an id", { id: 1, method: "ep.cart.start", params: {} }, -32600, ["id"]],
])("%s", (_, message, errorCode, paths) => {
  const verdict = check(message);
  expect([verdict.errorCode, pathsOf(verdict)]).toEqual([errorCode, paths]);
});

test("a payload is checked with the extensions that it declares", () => {
  const reply = (cart) => ({ id: 1, result: { structuredContent: { ...cart, discounts: { codes: 7 } } } });
  expect(pathsOf(check(reply(cartWith("cart"))))).toEqual([]);
  expect(pathsOf(check(reply(cartWith("cart", "discount"))))).toEqual([
    "result/structuredContent/discounts/codes",
  ]);
});

test("a response is checked against the method named, or else the one that fits", () => {
  const reply = { id: 1, result: cartWith("cart") };
  expect(check(reply)).toMatchObject({ method: "create_cart", issues: [] });
  expect(pathsOf(check(reply, { method: "get_order" }))).toContain("result/checkout_id");
  expect(() => check(reply, { method: "get_ordr" })).toThrow('Did you mean "get_order"?');
});

test.each([
  [{ id: null, error: { code: -32700, message: "Parse error" } }, []],
  [{ id: 1, error: { code: "x", message: "" } }, ["error"]],
  [{ id: 1, result: {}, error: { code: 1, message: "" } }, ["result"]],
  [{ id: 1, result: { content: [] } }, ["result/structuredContent"]],
  [{ id: 1, result: { content: [], isError: true } }, []],
])("the response %j has faults at %j", (message, paths) => expect(pathsOf(check(message))).toEqual(paths));
