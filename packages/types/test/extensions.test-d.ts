import type {
  CheckoutResponse,
  DiscountExtension,
  Extended,
  FulfillmentExtension,
  WithExtensions,
} from "@ucp/types";

type Checkout = WithExtensions<
  "CheckoutResponse",
  ["discount", "fulfillment", "buyerConsent", "splitPayments"]
>;
declare const checkout: Checkout;

export const codes: string[] | undefined = checkout.discounts?.codes;
export const methods: string[] | undefined = checkout.fulfillment?.methods?.map((method) => method.id);
export const shares: [string, number | undefined][] | undefined = checkout.payment?.instruments?.map(
  (instrument) => [instrument.handler_id, instrument.amount],
);
export const base: CheckoutResponse = checkout;
export const fewer: Extended<
  CheckoutResponse,
  [DiscountExtension["CheckoutResponse"], FulfillmentExtension["CheckoutResponse"]]
> = checkout;

// @ts-expect-error The base type has no field of an extension.
base.discounts;
// @ts-expect-error Extensions do not open the root.
export const misspelt: Checkout = { ...checkout, discount: {} };
// @ts-expect-error Discounts do not extend orders.
export type Order = WithExtensions<"OrderResponse", ["discount"]>;

export const variants = (
  found: WithExtensions<"CatalogSearchResponse", ["fulfillment", "loyalty"]>,
): unknown[] =>
  found.products.flatMap((product) => product.variants.map((variant) => variant.fulfillment?.methods));
