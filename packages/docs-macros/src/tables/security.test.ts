import { expect, test } from "vitest";
import { render, rowsIn, STR } from "../docs.test-util.js";

const securitySchemes = {
  login: { type: "oauth2", flows: {} },
  basic: { type: "http", scheme: "basic", description: "For a|b." },
  shop: { type: "apiKey", in: "header", name: "Shop-Key" },
  alias: { $ref: "#/components/securitySchemes/shop" },
  link: { type: "apiKey", in: "query", name: "key" },
};

function rowsFor(operation: object) {
  const service = {
    openapi: "3.1.0",
    info: { title: "REST", version: "1" },
    security: [{ login: [] }],
    paths: { "/kites": { get: { operationId: "get_kite", responses: {}, ...operation } } },
    components: { securitySchemes },
  };
  return rowsIn(render("{{ header_fields('get_kite', 'rest.json') }}", { "rest.json": service }).text);
}

test.each([
  ["the document's requirement", undefined, ["`Authorization` **Yes**"]],
  ["none", [], []],
  ["both at once", [{ basic: [], alias: [] }], ["`Authorization` **Yes**", "`Shop-Key` **Yes**"]],
  ["either", [{ shop: [] }, { link: [] }], ["`Shop-Key` Unless `link` is used"]],
  ["one header for either", [{ basic: [] }, { login: [] }], ["`Authorization` **Yes**"]],
  ["or nothing", [{}, { shop: [] }], ["`Shop-Key` No"]],
  ["a scheme that is not defined", [{ gone: [] }], []],
])("security headers: %s", (_, security, rows) => {
  expect(rowsFor(security ? { security } : {}).map(([name, , required]) => `${name} ${required}`)).toEqual(
    rows,
  );
});

test("a scheme's description stays text, and a declared header is listed once", () => {
  expect(rowsFor({ security: [{ basic: [] }] })[0]?.[3]).toBe(
    "Credentials in the `Basic` scheme. For a\\|b.",
  );
  expect(rowsFor({ parameters: [{ name: "authorization", in: "header", schema: STR }] })).toHaveLength(1);
});
