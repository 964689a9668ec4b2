import type * as Ucp from "@ucp/types/2026-08-25";
import { getProduct, lookup, search } from "./browse.js";
import { Carts } from "./carts.js";
import { Catalog, type CatalogData } from "./catalog.js";
import { Checkouts } from "./checkouts.js";
import { type OrderListener, Orders } from "./orders.js";
import type { BasketInput, CheckoutInput, Visit } from "./types.js";

export type Shop = ReturnType<typeof createShop>;

/** The mock's state and handlers, in 2026-08-25. It knows no transport: a handler's last argument is a `Visit`. */
export function createShop(data: CatalogData, onOrder: OrderListener) {
  const catalog = new Catalog(data);
  const carts = new Carts(catalog);
  const orders = new Orders(onOrder);
  const checkouts = new Checkouts(catalog, carts, orders);
  const capabilities = {
    "dev.ucp.shopping.catalog.search": {
      searchCatalog: (request: Ucp.CatalogSearchRequest) => search(catalog, request),
    },
    "dev.ucp.shopping.catalog.lookup": {
      lookupCatalog: (request: Ucp.CatalogLookupRequest) => lookup(catalog, request),
      getProduct: (request: Ucp.CatalogLookupGetProductRequest) => getProduct(catalog, request),
    },
    "dev.ucp.shopping.cart": {
      createCart: (input: BasketInput, visit: Visit) => carts.createCart(input, visit),
      getCart: (id: string, visit: Visit) => carts.getCart(id, visit),
      updateCart: (id: string, input: BasketInput, visit: Visit) => carts.updateCart(id, input, visit),
      cancelCart: (id: string, visit: Visit) => carts.cancelCart(id, visit),
    },
    "dev.ucp.shopping.checkout": {
      createCheckout: (input: CheckoutInput, visit: Visit) => checkouts.createCheckout(input, visit),
      getCheckout: (id: string, visit: Visit) => checkouts.getCheckout(id, visit),
      updateCheckout: (id: string, input: CheckoutInput, visit: Visit) =>
        checkouts.updateCheckout(id, input, visit),
      completeCheckout: (id: string, input: Pick<CheckoutInput, "payment">, visit: Visit) =>
        checkouts.completeCheckout(id, input, visit),
      cancelCheckout: (id: string, visit: Visit) => checkouts.cancelCheckout(id, visit),
    },
    "dev.ucp.shopping.order": {
      getOrder: (id: string, visit: Visit) => orders.getOrder(id, visit),
    },
  };
  return { catalog, carts, checkouts, orders, capabilities };
}
