import { quote } from "@ucp/protocol/json/issue";
import type { Catalog, Offer } from "./catalog.js";
import { error, refusal, warning } from "./messages.js";
import { type BasketInput, DISCOUNT, type Message, type Refusal, type Visit } from "./types.js";

const MOST_OF_ONE = 9999;

export interface Line {
  readonly id: string;
  readonly offer: Offer;
  readonly quantity: number;
  readonly price: number;
}

/** What a cart and a checkout have in common: the request, as far as the shop could honour it. */
export interface Basket {
  readonly lines: readonly Line[];
  readonly codes: readonly string[];
  readonly echoed: Pick<BasketInput, "buyer" | "context" | "attribution">;
  /** Where it differs from what was asked. */
  readonly messages: readonly Message[];
  readonly lastLineNumber: number;
}

function whyUnavailable(catalog: Catalog, id: string): [code: string, content: string] {
  const offer = catalog.offers.get(id);
  if (offer) return ["out_of_stock", `${quote(id)} is out of stock.`];
  const variant = catalog.products.get(id)?.variants[0];
  const hint = variant ? ` It is a product: name one of its variants, such as ${quote(variant.id)}.` : "";
  return ["item_unavailable", `There is no item ${quote(id)}.${hint}`];
}

/** Leaves out what cannot be had, and says so. If that is everything, it refuses. */
export function fillBasket(
  catalog: Catalog,
  input: BasketInput,
  visit: Visit,
  before?: Basket,
): Basket | Refusal {
  const lines: Line[] = [];
  const messages: Message[] = [];
  const taken = new Map<Offer | undefined, number>();
  const unclaimed = new Map(before?.lines.map((line) => [line.id, line]));
  const named = new Set(input.line_items.map(({ id }) => id));
  let lastLineNumber = before?.lastLineNumber ?? 0;
  for (const asked of input.line_items) {
    const offer = catalog.offers.get(asked.item.id);
    const quantity = Math.min(asked.quantity, MOST_OF_ONE, (offer?.stock ?? 0) - (taken.get(offer) ?? 0));
    if (!offer || quantity <= 0) {
      const [code, content] = whyUnavailable(catalog, asked.item.id);
      if (!input.line_items.some(({ item }) => catalog.offers.get(item.id)?.stock))
        return refusal(code, content);
      messages.push(error(code, `${content} It was left out.`, "$.line_items"));
      continue;
    }
    if (quantity < asked.quantity) {
      const content = `Only ${quantity} of ${quote(asked.item.id)} can be had.`;
      messages.push(warning("quantity_adjusted", content, `$.line_items[${lines.length}].quantity`));
    }
    const earlier =
      unclaimed.get(asked.id ?? "") ??
      [...unclaimed.values()].find((line) => line.offer === offer && !named.has(line.id));
    unclaimed.delete(earlier?.id ?? "");
    taken.set(offer, (taken.get(offer) ?? 0) + quantity);
    lines.push({
      id: earlier?.id ?? `li_${++lastLineNumber}`,
      offer,
      quantity,
      price: offer.variant.price.amount,
    });
  }
  for (const [index, claim] of (input.context?.eligibility ?? []).entries()) {
    const content = `This shop has no benefit for ${quote(claim)}.`;
    messages.push(warning("eligibility_not_accepted", content, `$.context.eligibility[${index}]`));
  }
  const { buyer, context, attribution } = input;
  const codes = visit.capabilities.has(DISCOUNT) ? (input.discounts?.codes ?? before?.codes ?? []) : [];
  return { lines, codes, echoed: { buyer, context, attribution }, messages, lastLineNumber };
}
