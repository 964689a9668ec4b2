import type {
  CartResponse,
  CatalogSearchRequest,
  CheckoutCompleteRequest,
  CheckoutCreateRequest,
  CheckoutResponse,
  Link,
  Message,
  OrderResponse,
} from "@ucp/types/2026-04-08";

const line_items = [{ item: { id: "sku_1" }, quantity: 2 }];

export const create: CheckoutCreateRequest = { line_items, signals: { "com.example.risk": 0.1 } };
// @ts-expect-error A required field is missing.
export const empty: CheckoutCreateRequest = {};
// @ts-expect-error A capability's root takes no misspelt field.
export const misspelt: CheckoutCreateRequest = { line_items, byer: {} };
// @ts-expect-error The business sets the status.
export const serverOwned: CheckoutCreateRequest = { line_items, status: "completed" };
// @ts-expect-error An unset field is absent, not null.
export const withNull: CheckoutCreateRequest = { line_items, buyer: null };

export const complete: CheckoutCompleteRequest = {
  payment: {
    instruments: [
      { id: "i", handler_id: "h", type: "card", credential: { type: "token", token: "handler's own" } },
    ],
  },
};

export const search: CatalogSearchRequest = { query: "tea" };
// @ts-expect-error A container's shape is not an empty type.
export const wrongSearch: CatalogSearchRequest = { query: 1 };

export const expiry = (checkout: CheckoutResponse): string | undefined => checkout.expires_at;
export const asOpenObject = (
  body: CartResponse | CheckoutResponse | OrderResponse,
): Record<string, unknown> => body;

export function severityOf(message: Message): string {
  if (message.type === "error") return message.severity;
  // @ts-expect-error Only errors have one.
  return message.severity;
}

export const wellKnown: Extract<Link["type"], "privacy_policy"> = "privacy_policy";
export const anyOther: Link["type"] = "size_guide";
