import { readFileSync } from "node:fs";
import { buildModel, loadSchemas } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { compileValidator } from "@ucp/core/validate";
import { compactSchema } from "@ucp/standalone/json-schema/compact";
import { discount } from "@ucp/validators/2026-08-25";
import { compactTools, mcp } from "@ucp/validators/2026-08-25/services";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraries, lookupIn } from "../../../../core/src/validate/arbitrary.test-util.js";
import { emitCompactMcp } from "./mcp.js";

const profile = JSON.parse(
  readFileSync(new URL("../../../../../examples/stock-clients/profile.json", import.meta.url), "utf8"),
);
const capabilities = Object.keys(profile.ucp.capabilities);

function emitted() {
  const set = loadSchemas({ release: "2026-08-25" });
  const services = loadServices(set);
  const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
  return JSON.parse(emitCompactMcp(model, services, { capabilities })[0].text).tools;
}

test.each([
  ["generated", emitted],
  ["made at run time", () => compactTools(mcp.with(discount), { capabilities })],
])("the example's five tools, %s, take at most 16 kB and describe each parameter", (_, make) => {
  const tools = make();
  expect(tools.map(({ name }) => name)).toEqual(
    ["create", "get", "update", "complete", "cancel"].map((verb) => `${verb}_checkout`),
  );
  expect(Buffer.byteLength(JSON.stringify({ tools }))).toBeLessThanOrEqual(16_000);
  for (const { description, inputSchema } of tools) {
    expect(description).toMatch(/\w/);
    expect(new Ajv2020().validateSchema(inputSchema)).toBe(true);
    for (const parameter of Object.values(inputSchema.properties)) {
      expect(parameter).toMatchObject({ type: expect.any(String), description: expect.any(String) });
    }
  }
  const { properties } = tools[0].inputSchema.properties.checkout;
  expect(properties).toHaveProperty("discounts.properties.codes");
  expect(properties).not.toHaveProperty("status");
});

test("a capability may be given by the end of its name, and an unknown one throws", () => {
  const namesFor = (...capabilities) =>
    compactTools(mcp.with(discount), { capabilities }).map(({ name }) => name);
  expect(namesFor("catalog.search")).toEqual(["search_catalog"]);
  expect(namesFor("order", "discount", "com.example.points")).toEqual(["get_order"]);
  expect(() => namesFor("order", "basket")).toThrow('is called "basket"');
  expect(() => namesFor("order", "dev.ucp.shopping.chekout")).toThrow("dev.ucp.shopping.checkout");
  expect(() => namesFor("com.example.points")).toThrow("is called");
  expect(() => namesFor("search")).toThrow("could be");
  expect(() => namesFor("discount")).toThrow("no tools of its own");
});

test("a unit or a notation is kept at any depth, also from a schema that is referred to", () => {
  const search = compactTools(mcp, { capabilities: ["catalog.search"] })[0].inputSchema.properties.catalog;
  expect(search.properties.filters.properties.price.properties.min.description).toContain("minor units");
  expect(search.properties.context.properties.address_country.description).toContain("ISO 3166-1 alpha-2");
  const money = { type: "integer", description: "Money. It is counted in minor units. Never round it." };
  const tip = { $ref: "money", description: "For the driver." };
  const { properties } = compactSchema(
    { properties: { tip, a: { properties: { b: { properties: { tip } } } } } },
    () => money,
  );
  expect(properties.tip.description).toBe("For the driver. It is counted in minor units.");
  expect(properties.a.properties.b.properties.tip.description).toBe("It is counted in minor units.");
});

test("the tools follow the service's errata", () => {
  const keyOf = (service) =>
    compactTools(service)[0].inputSchema.properties.meta.properties["idempotency-key"].format;
  expect([mcp, mcp.withOptions({ errata: true })].map(keyOf)).toEqual(["uuid", undefined]);
});

test("a compact schema accepts just what its source does", () => {
  const { definitions, values } = arbitraries({
    names: ["a", "b", "constructor", "__proto__"],
    unevaluated: true,
  });
  const source = { type: "object", properties: { input: { $ref: "root" } } };
  const verdicts = { true: 0, false: 0 };
  const agrees = fc.property(definitions, values, (named, samples) => {
    const lookup = lookupIn(named);
    const { $defs, ...compact } = JSON.parse(JSON.stringify(compactSchema(source, lookup)));
    const before = compileValidator(source, lookup, { interpret: true });
    const after = compileValidator(compact, (ref) => $defs[ref.slice("#/$defs/".length)], {
      interpret: true,
    });
    for (const input of samples) {
      expect(after.is({ input })).toBe(before.is({ input }));
      verdicts[before.is({ input })]++;
    }
  });
  fc.assert(agrees, { seed: 5, numRuns: 500 });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});

test("a schema that is reached in many ways is printed once", () => {
  const level = (ref) =>
    Number(ref) === 40
      ? { type: "string" }
      : { properties: { left: { $ref: `${+ref + 1}` }, right: { $ref: `${+ref + 1}` } } };
  expect(JSON.stringify(compactSchema({ $ref: "0" }, level)).length).toBeLessThan(5000);
});
