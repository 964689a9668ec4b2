import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { checkout, line_items, network, SHOP } from "./business.test-util.js";
import { toolsOf } from "./index.js";

test("a model is shown the negotiated operations and extensions, and no meta", async () => {
  const tools = toolsOf(await network().open());
  const names = tools.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["create_checkout", "search_catalog", "get_order"]));
  expect(names).not.toContain("lookup_catalog");
  expect(JSON.stringify(tools)).not.toContain("ucp-agent");
  const { inputSchema } = tools.find(({ name }) => name === "create_checkout");
  const accepts = new Ajv2020({ strict: false, validateFormats: false }).compile(inputSchema);
  const verdicts = [["A"], "A"].map((codes) => accepts({ checkout: { line_items, discounts: { codes } } }));
  expect(verdicts).toEqual([true, false]);
});

test("a tool calls the business, and explains a mistake", async () => {
  const { open, calls } = network();
  const update = toolsOf(await open()).find(({ name }) => name === "update_checkout");
  expect(await update.call({ id: "c1", checkout: { line_items } })).toMatchObject({ value: checkout() });
  expect((await update.call({ id: "c1", checkout: {} })).error.message).toContain("line_items");
  expect((await update.call(null)).error.code).toBe("invalid_request");
  expect(calls).toMatchObject([{ url: `${SHOP}/api/checkout-sessions/c1`, json: { line_items } }]);
});
