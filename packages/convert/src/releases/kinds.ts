import { payloadKindOf } from "@ucp/protocol/declarations/payload-kind";
import { isObject, type JsonObject } from "@ucp/protocol/json/value";

const OPERATIONS = {
  checkout: "create_checkout get_checkout update_checkout complete_checkout cancel_checkout",
  cart: "create_cart get_cart update_cart cancel_cart",
  catalog: "search_catalog lookup_catalog get_product",
  order: "get_order order_event_webhook",
  tokenization: "tokenize detokenize",
  location: "search_locations lookup_locations",
  ask: "ask_business",
};

/** What each of UCP's operations carries. A test holds it to the service documents. */
export const KINDS: ReadonlyMap<string, string> = new Map(
  Object.entries(OPERATIONS).flatMap(([kind, names]) =>
    names.split(" ").map((name) => [name, kind] as const),
  ),
);

export const PRODUCTS = ["/products/*", "/product"];
export const VARIANTS = ["/products/*/variants/*", "/product/variants/*"];

/** The kind of a response or a profile, by the members that only it requires. */
export function kindOf(payload: JsonObject): string | undefined {
  const general = payloadKindOf(payload);
  if (general === "profile" || general === "error") return general;
  if (general !== "response") return undefined;
  if (payload.products !== undefined || payload.product !== undefined) return "catalog";
  if (payload.locations !== undefined) return "location";
  if (payload.answer !== undefined) return "ask";
  if (payload.checkout_id !== undefined && payload.permalink_url !== undefined) return "order";
  if (payload.line_items === undefined) return undefined;
  // A vendor may give a cart a status too.
  const declared =
    isObject(payload.ucp) && isObject(payload.ucp.capabilities) ? payload.ucp.capabilities : {};
  const isOnlyCart = declared["dev.ucp.shopping.cart"] && !declared["dev.ucp.shopping.checkout"];
  return payload.status === undefined || isOnlyCart ? "cart" : "checkout";
}
