import { DiagnosticError, errorDiagnostic } from "@ucp/core/internal/diagnostics/diagnostic";
import { placeAtPointer } from "@ucp/core/internal/load/locate";
import { parseFile } from "@ucp/core/internal/load/parse";
import { compileValidator } from "@ucp/core/validate";
import { type Issue, quote } from "@ucp/protocol/json/issue";
import { Node, repeats } from "@ucp/protocol/json/node";
import { appendPointer } from "@ucp/protocol/json/pointer";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { product as productValidator } from "@ucp/validators/2026-08-25";
import { Catalog, type CatalogData } from "./shop/catalog.js";

const TEXT: Schema = { type: "string", minLength: 1 };
const COUNT: SchemaObject = { type: "integer", minimum: 0, maximum: 1e11 };
const PERCENT: Schema = { type: "number", minimum: 0, maximum: 100 };
const ITEM: Record<string, Schema> = {
  id: TEXT,
  title: TEXT,
  description: { type: ["string", "object"] },
  price: { ...COUNT, type: ["integer", "object"], required: ["amount"], properties: { amount: COUNT } },
  stock: COUNT,
  digital: { type: "boolean" },
  options: { type: ["object", "array"], items: { type: "object" } },
};
const listOf = (properties: Record<string, Schema>): Schema => {
  return { type: "array", minItems: 1, items: { type: "object", required: ["id"], properties } };
};
const DISCOUNT = { code: TEXT, title: TEXT, percent: PERCENT, amount: COUNT, product: TEXT, minimum: COUNT };
const CATALOG: Schema = {
  type: "object",
  required: ["products"],
  properties: {
    version: { const: 1 },
    currency: { type: "string", pattern: "^[A-Z]{3}$" },
    tax_percent: PERCENT,
    products: listOf({ ...ITEM, variants: listOf(ITEM) }),
    discounts: {
      type: "array",
      items: { type: "object", properties: DISCOUNT, additionalProperties: false },
    },
  },
};

function* issuesIn(data: unknown): Generator<Issue> {
  const shape = compileValidator<CatalogData>(CATALOG, () => true, { interpret: true }).validate(data);
  if (!shape.ok) return yield* shape.issues;
  const root = new Node(data);
  const catalog = new Catalog(shape.value);
  const products = root.at("products").items();
  const soldAs = (product: Node): Node[] =>
    product.at("variants").exists ? product.at("variants").items() : [product];
  const idsOf = (items: Node[]): Node[] => items.map((item) => item.at("id"));
  const repeated = [...repeats(idsOf(products)), ...repeats(idsOf(products.flatMap(soldAs)))];
  for (const id of new Map(repeated.map((one) => [one.parent, one])).values()) {
    yield id.issue("repeated", `Another item has the id ${quote(id.value)}.`);
  }
  for (const product of products) {
    for (const item of soldAs(product)) {
      const price = (item.at("price").exists ? item : product).at("price");
      if (!price.exists) yield item.issue("required", "It needs a price, in minor units.");
      if ((price.at("currency").value ?? catalog.currency) !== catalog.currency) {
        yield price.at("currency").issue("currency", `The catalog is in ${catalog.currency}.`);
      }
    }
    const result = productValidator.validate(catalog.products.get(product.at("id").text ?? ""));
    for (const issue of result.ok ? [] : result.issues)
      yield { ...issue, path: [...product.path, ...issue.path] };
  }
  for (const rule of root.at("discounts").items()) {
    if (rule.at("percent").exists === rule.at("amount").exists)
      yield rule.issue("oneOf", "Give a percent or an amount.");
    const id = rule.at("product");
    if (id.text && !catalog.products.has(id.text))
      yield id.issue("unknown", `There is no product ${quote(id.text)}.`);
  }
}

/** Throws a `DiagnosticError` with every mistake in the catalog, each at its place in the file. */
export function readCatalog(given: string | CatalogData): CatalogData {
  const parsed = typeof given === "string" ? parseFile(given) : undefined;
  if (parsed?.ok === false) throw new DiagnosticError(parsed.diagnostics);
  const data: unknown = parsed ? parsed.value : given;
  const diagnostics = [...issuesIn(data)].map(({ path, message }) => {
    const place =
      parsed && placeAtPointer({ file: String(given), text: parsed.text }, appendPointer("", ...path));
    const remedy = 'The least catalog is {"products": [{"id": "mug", "price": 1200}]}.';
    return errorDiagnostic("invalid-catalog", `${toJsonPath(path)}: ${message}`, remedy, place);
  });
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return data as CatalogData;
}
