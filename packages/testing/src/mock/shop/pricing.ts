import { quote } from "@ucp/protocol/json/issue";
import type * as Ucp from "@ucp/types/2026-08-25";
import type { Basket, Line } from "./basket.js";
import type { Catalog, DiscountRule } from "./catalog.js";
import { warning } from "./messages.js";
import { DISCOUNT, type Message, type Visit } from "./types.js";

const sum = (amounts: readonly number[]): number => amounts.reduce((left, right) => left + right, 0);

function subtotalOf({ price, quantity, offer }: Line): number {
  return Math.round((price * quantity) / 10 ** (offer.variant.quantity_unit?.scale ?? 0));
}

/** The subtotal, each change that is not zero, and the total. */
function totalsOf(subtotal: number, changes: Record<string, number>): Ucp.TotalsResponse {
  const entries = Object.entries(changes).filter(([, amount]) => amount !== 0);
  const total = subtotal + sum(entries.map(([, amount]) => amount));
  const all = [["subtotal", subtotal], ...entries, ["total", total]] as const;
  return all.map(([type, amount]) => ({ type, amount })) as Ucp.TotalsResponse;
}

/** The rules that apply, those for one product first, and a warning for each code that does not. */
function rulesFor({ discounts }: Catalog, { lines, codes }: Basket) {
  const subtotal = sum(lines.map(subtotalOf));
  const isMet = ({ product, minimum = 0 }: DiscountRule): boolean =>
    subtotal >= minimum && lines.some(({ offer }) => product === undefined || offer.product.id === product);
  const rules = new Set<DiscountRule>();
  const messages = codes.flatMap((code, index): Message[] => {
    const rule = discounts.find((one) => one.code?.toUpperCase() === code.toUpperCase());
    const reject = (reason: string, words: string) => [
      warning(`discount_code_${reason}`, `The code ${quote(code)} ${words}.`, `$.discounts.codes[${index}]`),
    ];
    if (!rule) return reject("invalid", "is not known");
    if (rules.has(rule)) return reject("already_applied", "is already applied");
    if (!isMet(rule)) return reject("user_ineligible", "does not apply to these items");
    rules.add(rule);
    return [];
  });
  const all = [...rules, ...discounts.filter((rule) => rule.code === undefined && isMet(rule))];
  return { rules: all.sort((left, right) => Number(!left.product) - Number(!right.product)), messages };
}

function applyDiscounts(rules: readonly DiscountRule[], lines: readonly Line[]) {
  const offLines = lines.map(() => 0);
  let offOrder = 0;
  const applied = rules.map((rule, position): Ucp.AppliedDiscount => {
    const { code, product, percent, title = code ?? "Discount" } = rule;
    const off = (left: number): number =>
      Math.min(left, percent ? Math.round((left * percent) / 100) : (rule.amount ?? 0));
    const head = { ...(code === undefined ? { automatic: true } : { code }), title, priority: position + 1 };
    if (product === undefined) {
      const amount = off(sum(lines.map(subtotalOf)) - sum(offLines) - offOrder);
      offOrder += amount;
      return { ...head, amount };
    }
    const allocations = lines.flatMap((line, index) => {
      if (line.offer.product.id !== product) return [];
      const amount = off(subtotalOf(line) - (offLines[index] ?? 0));
      offLines[index] = (offLines[index] ?? 0) + amount;
      return [{ path: `$.line_items[${index}]`, amount }];
    });
    return { ...head, amount: sum(allocations.map(({ amount }) => amount)), method: "each", allocations };
  });
  return { applied, offLines, offOrder };
}

/** The members that a cart and a checkout share. Only a checkout has a shipping cost, and tax. */
export function price(catalog: Catalog, basket: Basket, visit: Visit, shipping?: number) {
  const hasDiscounts = visit.capabilities.has(DISCOUNT);
  const { rules, messages } = hasDiscounts ? rulesFor(catalog, basket) : { rules: [], messages: [] };
  const { applied, offLines, offOrder } = applyDiscounts(rules, basket.lines);
  const line_items = basket.lines.map((line, index): Ucp.LineItemResponse => {
    const { id, title, quantity_unit } = line.offer.variant;
    const totals = totalsOf(subtotalOf(line), { items_discount: -(offLines[index] ?? 0) });
    return {
      id: line.id,
      item: { id, title, price: line.price, quantity_unit },
      quantity: line.quantity,
      totals,
    };
  });
  const subtotal = sum(basket.lines.map(subtotalOf));
  const tax = Math.round(((subtotal - sum(offLines) - offOrder) * catalog.taxPercent) / 100);
  const charges = shipping === undefined ? undefined : { fulfillment: shipping, tax };
  return {
    line_items,
    ...basket.echoed,
    currency: catalog.currency,
    totals: totalsOf(subtotal, { items_discount: -sum(offLines), discount: -offOrder, ...charges }),
    ...(hasDiscounts && { discounts: { codes: [...basket.codes], applied } }),
    messages: [...basket.messages, ...messages],
  };
}
