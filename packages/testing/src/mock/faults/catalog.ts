import type { Fault, HandlerCall, Payload } from "./fault.js";

/** Changes what the handler of one operation is given. */
export function misreading(
  operation: string,
  change: (body: Payload, call: HandlerCall) => object,
): Fault["handler"] {
  return (call, next) =>
    next(call.operation === operation ? { body: { ...call.body, ...change(call.body, call) } } : {});
}

export const catalogFaults: Fault[] = [
  {
    name: "cursor-ignored",
    check: "catalog.paging",
    description: "A search gives its first page, whatever the cursor.",
    handler: misreading("search_catalog", ({ pagination }) => ({ pagination: { limit: pagination?.limit } })),
  },
  {
    name: "limit-ignored",
    check: "catalog.page-size",
    description: "A search gives up to 50 products, whatever the limit.",
    handler: misreading("search_catalog", ({ pagination }) => ({ pagination: { ...pagination, limit: 50 } })),
  },
  {
    name: "price-filter-ignored",
    check: "catalog.price-filter",
    description: "A search takes a price filter, and does not apply it.",
    handler: misreading("search_catalog", ({ filters }) =>
      filters?.price ? { filters: { ...filters, price: { min: 0 } } } : {},
    ),
  },
  {
    name: "empty-search-lists-all",
    check: "catalog.empty-search",
    description: "A search with no input lists the whole catalog.",
    handler: misreading("search_catalog", ({ query = "*" }) => ({ query })),
  },
  {
    name: "lookup-misses-variants",
    check: "catalog.lookup",
    description: "A lookup knows the ids of products, but not those of variants.",
    handler: misreading("lookup_catalog", ({ ids }, { shop }) => ({
      ids: ids.filter((id: string) => shop.catalog.products.has(id)),
    })),
  },
  {
    name: "variant-not-first",
    check: "catalog.product",
    description: "get_product features the default variant, whichever was asked for.",
    handler: misreading("get_product", ({ id }, { shop }) => ({
      id: shop.catalog.offers.get(id)?.product.id ?? id,
    })),
  },
];
