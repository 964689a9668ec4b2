import { posix } from "node:path";
import { buildModel, type OutputFile, schemasFrom } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { renderPages } from "./index.js";

export const STR = { type: "string" };

export function load(schemas: Record<string, unknown>) {
  const set = schemasFrom(schemas);
  const services = loadServices(set);
  return { model: buildModel(set, { extraRoots: schemaRootsOf(services) }), services };
}

export function render(text: string, schemas: Record<string, unknown>) {
  const { model, services } = load(schemas);
  const result = renderPages([{ file: "page.md", path: "page.md", text }], model, {
    services,
    ucpVersion: "V",
  });
  return { ...result, text: result.files[0]?.text ?? "" };
}

/** The body rows of every table, with links shown as their text in brackets. */
export function rowsIn(markdown: string): string[][] {
  const lines = markdown.split(/\r?\n/);
  return lines
    .filter((line, index) => line.startsWith("| ") && !`${line}${lines[index + 1]}`.includes("| :-- |"))
    .map((line) =>
      line
        .replace(/\]\([^)]*#\w+\)/g, "]")
        .slice(2, -2)
        .split(" | "),
    );
}

/** Every link to a type or a generated page, and whether its target is there. */
export function linksIn(files: readonly OutputFile[], pattern = /\]\(((?!https?:)[^)#]*)(?:#([^)]*))?\)/g) {
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  return files.flatMap(({ path, text }) =>
    [...text.matchAll(pattern)].map(([link, file = "", id]) => {
      const target = texts.get(
        file === "" ? path : posix.join(posix.dirname(path), decodeURIComponent(file)),
      );
      return {
        link,
        resolves: target !== undefined && (id === undefined || target.includes(`<a id="${id}">`)),
      };
    }),
  );
}

export const SHOP = {
  "shop/types/item.json": {
    type: "object",
    description: "A thing for sale.",
    required: ["id", "price"],
    properties: { id: STR, price: { type: "integer", minimum: 0, ucp_request: "omit" } },
  },
  "shop/basket.json": {
    name: "com.example.shop.basket",
    title: "Basket",
    type: "object",
    required: ["id", "items"],
    properties: {
      id: { ...STR, ucp_request: { create: "omit" } },
      items: { type: "array", items: { $ref: "types/item.json" } },
      note: STR,
    },
  },
  "shop/gift.json": {
    name: "com.example.shop.gift",
    title: "Gift",
    $defs: {
      "com.example.shop.basket": {
        allOf: [
          { $ref: "basket.json" },
          {
            properties: {
              card: { ...STR, ucp_request: "omit" },
              items: { items: { properties: { wrap: { type: "boolean" } } } },
            },
          },
        ],
      },
    },
  },
  "rest.openapi.json": {
    openapi: "3.1.0",
    info: { title: "REST", version: "1" },
    paths: {
      "/baskets/{key}": {
        put: {
          operationId: "update_basket",
          parameters: [
            { name: "key", in: "path", schema: STR },
            { name: "Trace", in: "header", required: true, description: "Follows a call.", schema: STR },
          ],
          requestBody: { content: { "application/json": { schema: { $ref: "shop/basket.json" } } } },
          responses: { 200: { content: { "application/json": { schema: { $ref: "shop/basket.json" } } } } },
        },
      },
    },
  },
  "mcp.openrpc.json": {
    openrpc: "1.3.2",
    info: { title: "MCP", version: "1" },
    methods: [
      {
        name: "create_basket",
        params: [{ name: "basket", required: true, schema: { $ref: "shop/basket.json" } }],
        result: { name: "wrapper", schema: { $ref: "shop/basket.json" } },
      },
    ],
  },
};
