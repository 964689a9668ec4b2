import { buildModel, loadSchemas, shippedReleases } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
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
