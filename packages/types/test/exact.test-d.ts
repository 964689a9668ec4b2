import type {
  CatalogSearchRequest,
  CheckoutCompleteRequest,
  CheckoutCreateRequest,
  CheckoutResponse,
  Exact,
  WithExtensions,
} from "@ucp/types";

type Create = Exact<CheckoutCreateRequest>;
const line_items = [{ item: { id: "sku_1" }, quantity: 2 }];

export const open: CheckoutCreateRequest = { line_items, buyer: { nickname: "a" } };
export const exact: Create = {
  line_items,
  buyer: { email: "a@example.com", "com.example.tier": "gold" },
  signals: { "dev.ucp.buyer_ip": "192.0.2.1", "com.example.risk": 0.1 },
  attribution: { utm_source: "mail" },
};
export const widened: CheckoutCreateRequest = exact;
export const narrowed: Create = open;
export const response = (checkout: Exact<CheckoutResponse>): CheckoutResponse => checkout;

// @ts-expect-error A misspelt field beside a right one.
export const misspelt: Create = { line_items, buyer: { first_name: "A", phone: "1" } };
// @ts-expect-error A misspelt field by itself.
export const alone: Create = { line_items, context: { curency: "EUR" } };
// @ts-expect-error Required fields stay required.
export const missing: Create = { line_items: [{ quantity: 1 }] };
// @ts-expect-error A dictionary keeps the type of its values.
export const wrongValue: Create = { line_items, attribution: { utm_source: 1 } };
// @ts-expect-error A container's shape is exact too.
export const search: Exact<CatalogSearchRequest> = { filters: { categories: [], prise: {} } };

export const complete: Exact<CheckoutCompleteRequest> = {
  payment: {
    instruments: [
      {
        id: "i",
        handler_id: "h",
        type: "card",
        display: { a: 1 },
        credential: { type: "token", token: "t" },
      },
    ],
  },
};

type Extended = Exact<WithExtensions<"CheckoutCreateRequest", ["discount", "buyerConsent"]>>;
export const extended: Extended = { line_items, discounts: { codes: ["A"] }, buyer: { consent: {} } };
// @ts-expect-error What an extension merges into is exact.
export const misspeltExtension: Extended = { line_items, buyer: { email: "a", consnet: {} } };

export const tuple: Exact<[1, { a: 1; [name: string]: unknown }]> = [1, { a: 1 }];
// @ts-expect-error So is an item of a tuple.
export const misspeltItem: typeof tuple = [1, { a: 1, b: 2 }];
