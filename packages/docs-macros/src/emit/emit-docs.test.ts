import { buildModel, loadSchemas, shippedReleases } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { linksIn, load, SHOP } from "../docs.test-util.js";
import { emitDocs } from "./emit-docs.js";
import { requiredColumnFaults } from "./required-column.test-util.js";

test("writes an index and a page for each file, the same every time", () => {
  const { model, services } = load(SHOP);
  const files = emitDocs(model, { services });
  expect(files.map(({ path }) => path.slice(5, -3))).toEqual([
    "index",
    "mcp-openrpc",
    "rest-openapi",
    "shop-basket",
    "shop-gift",
    "shop-types-item",
  ]);
  expect(files[3]?.text.match(/^## .*/gm)).toEqual([
    "## Basket by operation",
    "## BasketCreateRequest",
    "## BasketUpdateRequest",
    "## BasketResponse",
  ]);
  expect(emitDocs(load(SHOP).model, { services })).toEqual(files);
});

test("files whose names differ only in case or punctuation get their own pages", () => {
  const names = ["index.json", "a/b.json", "a-b.json", "A-B.json"];
  const files = emitDocs(load(Object.fromEntries(names.map((name) => [name, { type: "string" }]))).model);
  expect(new Set(files.map(({ path }) => path.toLowerCase())).size).toBe(5);
});

describe.each(shippedReleases())("release %s", (release) => {
  const set = loadSchemas({ release });
  const services = loadServices(set);
  const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
  const files = emitDocs(model, { services });

  test("every type has a table, and every link its anchor", () => {
    const all = files.map(({ text }) => text).join("");
    expect(
      [...model.definitions.keys()].filter((name) => all.split(`<a id="${name}">`).length !== 2),
    ).toEqual([]);
    expect(linksIn(files).length).toBeGreaterThan(200);
    expect(linksIn(files).filter(({ resolves }) => !resolves)).toEqual([]);
  });

  test("each table's required column agrees with the validator", () => {
    const { rows, faults } = requiredColumnFaults(files, model);
    expect(rows).toBeGreaterThan(400);
    expect(faults).toEqual([]);
  });
});

test("any schema gives tables with whole rows and links that resolve", () => {
  const name = fc.constantFrom("a", "b|c", "__proto__");
  const { schema } = fc.letrec((tie) => {
    const inner = fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom<unknown>(true, false, {}, { type: "string" }, { const: 1 }, { $ref: "other.json" }),
      tie("schema"),
    );
    const list = fc.array(inner, { minLength: 1, maxLength: 2 });
    const member = fc.oneof(inner, fc.constant({ $ref: "#" }));
    const keywords = {
      properties: fc.dictionary(name, member, { maxKeys: 2 }),
      required: fc.uniqueArray(name),
      ...Object.fromEntries(["items", "additionalProperties", "contains"].map((key) => [key, member])),
      ...Object.fromEntries(["if", "then", "else", "not"].map((key) => [key, inner])),
      ...Object.fromEntries(["allOf", "anyOf", "oneOf", "prefixItems"].map((key) => [key, list])),
    };
    const entry = fc.oneof(
      ...Object.entries(keywords).map(([key, value]) => fc.tuple(fc.constant(key), value)),
    );
    return { schema: fc.array(entry, { minLength: 1, maxLength: 4 }).map(Object.fromEntries) };
  });
  const holds = (root: unknown) => {
    const files = emitDocs(load({ "root.json": root, "other.json": { required: ["a"] } }).model);
    expect(linksIn(files).filter(({ resolves }) => !resolves)).toEqual([]);
    for (const [table] of files.flatMap(({ text }) => [...text.matchAll(/(?:^\|.*\n)+/gm)])) {
      const widths = table
        .trim()
        .split("\n")
        .map((row) => row.split(/(?<!\\)\|/).length);
      expect(widths.length).toBeGreaterThan(2);
      expect(new Set(widths).size).toBe(1);
    }
  };
  fc.assert(fc.property(schema, holds), { seed: 5, numRuns: 400 });
});
