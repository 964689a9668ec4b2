import { describe, expect, test } from "vitest";
import { diffFiles, diffOne, object, STR } from "../diff.test-util.js";

const codesOf = ({ changes }) => [...new Set(changes.map(({ severity, code }) => `${severity} ${code}`))];
const cart = (more = {}) => ({ name: "com.example.cart", ...object({ id: STR, ...more }) });
const gift = (properties, parent = "cart.json") => ({
  name: "com.example.gift",
  $defs: { "com.example.cart": { allOf: [{ $ref: parent }, object(properties)] } },
});

describe("addresses", () => {
  test("a new $id keeps the wire format and breaks extension authors", () => {
    const at = (name) => ({ $id: `https://example.com/${name}.json`, ...object({ a: STR }) });
    const { bump, changes } = diffOne(at("a"), at("b"));
    expect(bump).toBe("major");
    expect(changes).toMatchObject([
      { code: "schema-moved", breaks: ["extension"], site: { pointer: "/$id" } },
    ]);
  });

  test("a release date in a $id is no move", () => {
    expect(
      diffOne({ $id: "https://example.com/a.json" }, { $id: "https://example.com/2026-04-08/a.json" })
        .changes,
    ).toEqual([]);
  });

  test("a renamed $defs entry is reported with its new name", () => {
    const named = (name) => ({ ...object({ a: { $ref: `#/$defs/${name}` } }), $defs: { [name]: STR } });
    expect(diffOne(named("x"), named("y")).changes).toMatchObject([
      {
        breaks: ["extension"],
        schema: "a.json#/$defs/x",
        message: expect.stringContaining("a.json#/$defs/y"),
      },
    ]);
  });

  test("a capability is found by its name in another file", () => {
    const diff = diffFiles(
      { "cart.json": cart(), "gift.json": gift({}) },
      { "common/basket.json": cart({ note: STR }), "gift.json": gift({}, "common/basket.json") },
    );
    expect(codesOf(diff)).toEqual(["breaking schema-moved", "safe field-added"]);
  });
});

describe("capabilities", () => {
  const search = (...shapes) => ({
    "s.json": {
      name: "com.example.s",
      $defs: Object.fromEntries(shapes.map((shape) => [shape, object({})])),
    },
  });

  test.each([
    [
      "a new one",
      { "cart.json": cart() },
      { "cart.json": cart(), "gift.json": gift({}) },
      ["safe capability-added"],
    ],
    [
      "a removed one",
      { "cart.json": cart(), "gift.json": gift({}) },
      { "cart.json": cart() },
      ["breaking capability-removed"],
    ],
    [
      "a renamed one",
      { "cart.json": cart() },
      { "cart.json": { ...cart({ a: STR }), name: "com.example.basket" } },
      ["breaking capability-removed", "safe field-added"],
    ],
    [
      "a new operation",
      search("find_request"),
      search("find_request", "list_request"),
      ["safe operation-added"],
    ],
    [
      "a removed operation",
      search("find_request", "list_request"),
      search("find_request"),
      ["breaking operation-removed", "breaking schema-removed"],
    ],
  ])("%s", (_, before, after, codes) => expect(codesOf(diffFiles(before, after))).toEqual(codes));

  test("an extension's change is reported at its extension point alone", () => {
    const { changes } = diffFiles(
      { "cart.json": cart(), "gift.json": gift({ wrap: STR }) },
      { "cart.json": cart(), "gift.json": gift({}) },
    );
    expect(new Set(changes.map(({ schema }) => schema))).toEqual(
      new Set(["gift.json#/$defs/com.example.cart"]),
    );
  });

  test("an extension of a shipped release is compared in that release's operations", () => {
    const parent = { $ref: "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json" };
    const files = (...required) => ({
      "x.json": {
        name: "com.example.x",
        $defs: { "dev.ucp.shopping.checkout": { allOf: [parent, object({ x: STR }, ...required)] } },
      },
    });
    const { changes } = diffFiles(files(), files("x"));
    expect(changes.map(({ op }) => op).sort()).toEqual(["complete", "create", "read", "update"]);
    expect(changes.every(({ witness }) => witness.validBefore)).toBe(true);
  });
});

describe("REST methods", () => {
  const json = (schema) => ({ content: { "application/json": { schema } } });
  const header = (name, required) => ({ name, in: "header", required, schema: STR });
  const BASE = {
    operationId: "create_cart",
    parameters: [header("Key", false)],
    requestBody: json(object({ a: STR })),
    responses: { 201: json(object({ id: STR }, "id")) },
  };
  const service = (operation, path = "/carts/{shop}") => ({
    openapi: "3.1.0",
    paths: { [path]: operation ? { post: { ...BASE, ...operation } } : {} },
  });

  test.each([
    ["removed", service(undefined), ["breaking method-removed"]],
    ["another route", service({}, "/baskets/{shop}"), ["breaking method-changed"]],
    [
      "another placeholder name and header case",
      service({ parameters: [header("KEY", false)] }, "/carts/{id}"),
      [],
    ],
    ["another operationId", service({ operationId: "create_basket" }), ["risky method-renamed"]],
    ["a required header", service({ parameters: [header("Key", true)] }), ["breaking field-required"]],
    [
      "a new optional header",
      service({ parameters: [header("Key", false), header("Trace", false)] }),
      ["safe field-added"],
    ],
    ["a new error status", service({ responses: { ...BASE.responses, 429: {} } }), ["safe status-added"]],
    [
      "another success status",
      service({ responses: { 200: BASE.responses[201] } }),
      ["breaking method-changed", "safe status-added"],
    ],
    ["new security", service({ security: [{ token: [] }] }), ["breaking method-changed"]],
    [
      "a looser reply",
      service({ responses: { 201: json(object({ id: STR })) } }),
      ["breaking field-optional"],
    ],
  ])("%s", (_, after, codes) => expect(codesOf(diffOne(service({}), after))).toEqual(codes));
});

describe("RPC methods", () => {
  const param = (name, required = true) => ({ name, required, schema: STR });
  const method = (name, ...params) => ({ name, params, result: { name: "r", schema: STR } });
  const service = (...methods) => ({ openrpc: "1.3.2", methods });

  test.each([
    ["a new method", service(method("ping", param("a"), param("b")), method("pong")), ["safe method-added"]],
    [
      "a renamed method",
      service(method("pong", param("a"), param("b"))),
      ["breaking method-removed", "safe method-added"],
    ],
    ["a removed param", service(method("ping", param("a"))), ["breaking required-field-removed"]],
    ["params in another order", service(method("ping", param("b"), param("a"))), ["risky params-reordered"]],
  ])("%s", (_, after, codes) =>
    expect(codesOf(diffOne(service(method("ping", param("a"), param("b"))), after))).toEqual(codes),
  );

  test("a moved document is no change", () => {
    const document = service(method("ping"));
    expect(
      diffFiles(
        { "a.json": STR, "rpc.json": document },
        { "a.json": STR, "mcp.json": { ...document, info: {} } },
      ).changes,
    ).toEqual([]);
  });
});
