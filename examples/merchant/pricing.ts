import { businessError } from "@ucp/server";
import type { ErrorResponse, OrderResponse, WithExtensions } from "@ucp/types/2026-08-25";

export type Checkout = Omit<WithExtensions<"CheckoutResponse", ["discount"]>, "ucp">;
type Contents = Pick<WithExtensions<"CheckoutCreateRequest", ["discount"]>, "line_items" | "discounts">;

function product(id: string, title: string, amount: number) {
  const price = { amount, currency: "USD" };
  const shown = { id, title, description: { plain: title } };
  return { ...shown, price_range: { min: price, max: price }, variants: [{ ...shown, price }] };
}

export const PRODUCTS = [product("tea", "Green tea", 900), product("pot", "Iron pot", 3200)];

const totalsOf = (subtotal: number, off = 0) => [
  { type: "subtotal", amount: subtotal },
  ...(off > 0 ? [{ type: "discount", amount: -off }] : []),
  { type: "total", amount: subtotal - off },
];

export function price(id: string, { line_items: wanted, discounts }: Contents): Checkout | ErrorResponse {
  const lines: Checkout["line_items"] = [];
  for (const [index, { item, quantity }] of wanted.entries()) {
    const sold = PRODUCTS.find((one) => one.id === item.id);
    if (!sold) {
      const [path, content] = [`$.line_items[${index}]`, "We do not sell this."];
      return businessError({ code: "item_unavailable", path, content, severity: "unrecoverable" });
    }
    const { amount } = sold.price_range.min;
    const shown = { id: sold.id, title: sold.title, price: amount };
    lines.push({ id: `line-${index}`, item: shown, quantity, totals: totalsOf(amount * quantity) });
  }
  const subtotal = lines.reduce((sum, { item, quantity }) => sum + item.price * quantity, 0);
  const codes = discounts?.codes ?? [];
  const off = codes.some((code) => code.toUpperCase() === "SPRING") ? Math.round(subtotal / 10) : 0;
  return {
    id,
    status: "ready_for_complete",
    currency: "USD",
    line_items: lines,
    discounts: { codes, applied: off > 0 ? [{ code: "SPRING", title: "10% off", amount: off }] : [] },
    totals: totalsOf(subtotal, off),
    links: [],
  };
}

export function orderOf(checkout: Checkout, site: string): Omit<OrderResponse, "ucp"> {
  const id = crypto.randomUUID();
  return {
    id,
    checkout_id: checkout.id,
    permalink_url: new URL(`/orders/${id}`, site).href,
    currency: checkout.currency,
    line_items: checkout.line_items.map((line) => ({
      ...line,
      quantity: { total: line.quantity, fulfilled: 0 },
      status: "processing",
    })),
    fulfillment: {},
    totals: checkout.totals,
  };
}
