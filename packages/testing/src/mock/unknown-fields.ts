import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { getMember, isRecord } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";

const SIGNALS = ["signals", "attribution"];
const CATALOG = [...SIGNALS, "context", "filters"];
const CART = [...SIGNALS, "context", "line_items", "buyer", "discounts"];
const CHECKOUT = [...CART, "payment", "fulfillment"];

/** Each request's top-level fields. They are listed since loading the schemas would slow the start; a test compares the two. */
export const REQUEST_FIELDS: Readonly<Record<string, readonly string[]>> = {
  search_catalog: [...CATALOG, "query", "pagination"],
  lookup_catalog: [...CATALOG, "ids"],
  get_product: [...CATALOG, "id", "selected", "preferences"],
  create_cart: CART,
  update_cart: CART,
  create_checkout: [...CHECKOUT, "cart_id"],
  update_checkout: CHECKOUT,
  complete_checkout: [...SIGNALS, "payment", "cart_id"],
};

/** Places that no likeness of names would find. */
const MEANT: readonly [RegExp, string][] = [
  [/discount|coupon|promo|voucher/i, "discounts.codes"],
  [/shipping|delivery|fulfil/i, "fulfillment.methods"],
  [/payment|instrument/i, "payment.instruments"],
  [/email/i, "buyer.email"],
  [/customer/i, "buyer"],
  [/^(items|lines|products)$/i, "line_items"],
  [/^(limit|cursor|page)/i, "pagination"],
];

/** UCP's objects are open, so a misnamed field is no error and has no effect. */
export function unknownFields(operation: string, body: unknown): string[] {
  const known = getMember(REQUEST_FIELDS, operation);
  if (!known || !isRecord(body)) return [];
  return Object.keys(body)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const meant = MEANT.find(
        ([words, place]) => words.test(name) && known.includes(place.split(".")[0] ?? ""),
      );
      const hint = didYouMean(name, known) || (meant ? `Did you mean "${meant[1]}"?` : "");
      return `${toJsonPath([name])}: This field is unknown, and was ignored. ${hint}`.trimEnd();
    });
}
