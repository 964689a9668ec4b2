import type { Client, Outcome } from "@ucp/client";

function unwrap<Value>(result: Outcome<Value>): Value {
  if (!result.ok) throw new Error(`${result.error.code}: ${result.error.message}`);
  return result.value;
}

/** Buys the first thing that a search finds, if it costs at most `budget` in minor units. */
export async function buy(shop: Client, query: string, budget: number) {
  const [variant] = unwrap(await shop.searchCatalog({ query })).products[0]?.variants ?? [];
  if (!variant) throw new Error(`The shop has no ${query}.`);

  const line_items = [{ item: { id: variant.id }, quantity: 1 }];
  const checkout = unwrap(await shop.createCheckout({ line_items, discounts: { codes: ["SPRING"] } }));
  const total = checkout.totals.find(({ type }) => type === "total")?.amount ?? Number.POSITIVE_INFINITY;
  if (total > budget) return unwrap(await shop.cancelCheckout(checkout.id));
  // The buyer must take over at continue_url.
  if (checkout.status !== "ready_for_complete") return checkout;

  const card = {
    id: "card-1",
    handler_id: "test",
    type: "card",
    credential: { type: "token", token: "test" },
  };
  return unwrap(await shop.completeCheckout(checkout.id, { payment: { instruments: [card] } }));
}
