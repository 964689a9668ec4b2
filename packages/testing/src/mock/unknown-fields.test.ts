import { expect, test } from "vitest";
import { lines, visitMock } from "./platform.test-util.js";
import { REQUEST_FIELDS } from "./unknown-fields.js";

test("the log names a field that has no effect, and what was meant", async () => {
  const { log, create, call } = await visitMock();
  await create({ ...lines("tea"), discount_codes: ["10OFF"], byuer: {}, colour: "red" });
  expect(log.at(-1).split(" | ").slice(1, 4)).toEqual([
    '$.discount_codes: This field is unknown, and was ignored. Did you mean "discounts.codes"?',
    '$.byuer: This field is unknown, and was ignored. Did you mean "buyer"?',
    "$.colour: This field is unknown, and was ignored.",
  ]);
  await call("POST", "/catalog/search", { query: "tea", limit: 2 });
  expect(log.at(-1)).toContain('Did you mean "pagination"?');
});

test.each(["2026-04-08", "2026-08-25"])(
  "in %s, a response that is sent back has no unknown field",
  async (release) => {
    const { log, create, update } = await visitMock({ release });
    const checkout = await create({ ...lines("tea"), discounts: { codes: ["10OFF"] } });
    expect((await update(checkout, checkout)).id).toBe(checkout.id);
    expect(log.join()).not.toContain("unknown");
  },
);

test("the list of fields is that of the schemas", async () => {
  const { call } = await visitMock();
  const { result } = await call("POST", "/mcp", { jsonrpc: "2.0", id: 1, method: "tools/list" });
  const declared = result.tools.flatMap(({ name, inputSchema: { properties } }) => {
    const body = properties.catalog ?? properties.cart ?? properties.checkout;
    return body ? [[name, new Set(Object.keys(body.properties))]] : [];
  });
  const listed = Object.entries(REQUEST_FIELDS).map(([name, fields]) => [name, new Set(fields)]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(declared));
});
