import type { WithoutUcp } from "@ucp/server";
import type * as Ucp from "@ucp/types/2026-08-25";

export const DISCOUNT = "dev.ucp.shopping.discount";
export const FULFILLMENT = "dev.ucp.shopping.fulfillment";

/** It is https, as a checkout's `continue_url` must be, and no such host exists. */
export const STOREFRONT = "https://mockshop.example";

/** What the shop needs to know of a call, on any transport. */
export interface Visit {
  readonly platform: { readonly profileUrl: string };
  readonly version: string;
  /** The capabilities and extensions that both parties have. */
  readonly capabilities: ReadonlySet<string>;
  readonly scenarios: ReadonlySet<string>;
}

export type Message = Ucp.Message;
export type Refusal = ReturnType<typeof import("@ucp/server").businessError>;

export interface BasketInput {
  line_items: { id?: string; item: { id: string }; quantity: number }[];
  buyer?: Ucp.Buyer;
  context?: Ucp.Context;
  attribution?: Ucp.Attribution;
  discounts?: { codes?: string[] };
}

export interface MethodInput {
  type?: string;
  destinations?: unknown;
  selected_destination_id?: string | null;
  groups?: { selected_option_id?: string | null }[];
}

export interface CheckoutInput extends BasketInput {
  cart_id?: string;
  fulfillment?: { methods?: MethodInput[] };
  payment?: { instruments?: Ucp.SelectedPaymentInstrument[] };
}

export type Cart = WithoutUcp<Ucp.DiscountCartResponse>;
export type Checkout = WithoutUcp<Ucp.DiscountCheckoutResponse> & { fulfillment?: Ucp.FulfillmentResponse };
export type Order = WithoutUcp<Ucp.OrderResponse>;
