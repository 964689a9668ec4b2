import { Node, sumOfAmounts, totalsOfType } from "@ucp/protocol/json/node";
import { isObject, type Json } from "@ucp/protocol/json/value";

const numberAt = (node: Node): number | undefined =>
  typeof node.value === "number" ? node.value : undefined;
const sum = (amounts: readonly number[]): number => amounts.reduce((left, right) => left + right, 0);

/** Changes a member only if it is there, since a request has no amounts. */
function replace(node: Node, value: Json): void {
  if (node.exists && isObject(node.parent?.value)) node.parent.value[String(node.key)] = value;
}

function totalsOf(
  subtotal: number,
  discount: number,
  charges: Record<string, number>,
  version: string,
): Json {
  const added = Object.entries(charges).filter(([, amount]) => amount > 0);
  return [
    { type: "subtotal", amount: subtotal },
    // The January releases write a discount as a positive amount.
    ...(discount > 0
      ? [{ type: "items_discount", amount: version < "2026-04-08" ? discount : -discount }]
      : []),
    ...added.map(([type, amount]) => ({ type, amount })),
    { type: "total", amount: subtotal - discount + sum(added.map(([, amount]) => amount)) },
  ];
}

function shippingCost(payload: Node): number {
  const methods = payload.at("fulfillment", "methods").items();
  const chosen = methods
    .flatMap((method) => method.at("groups").items())
    .flatMap((group) =>
      group
        .at("options")
        .items()
        .filter((option) => option.at("id").value === group.at("selected_option_id").value),
    );
  return Number(sumOfAmounts(chosen.flatMap((option) => totalsOfType(option, "total"))));
}

function subtotalOf(line: Node): number {
  const quantity = numberAt(line.at("quantity")) ?? numberAt(line.at("quantity", "total")) ?? 0;
  const scale = numberAt(line.at("item", "quantity_unit", "scale")) ?? 0;
  return Math.round(((numberAt(line.at("item", "price")) ?? 0) * quantity) / 10 ** scale);
}

/** Takes each discount off each line, by the percentage in its title. Gives the amount off each. */
function allocate(applied: readonly Node[], subtotals: readonly number[]): number[] {
  let left = [...subtotals];
  for (const discount of applied) {
    const percent = Number(/(\d\d?)%/.exec(discount.at("title").text ?? "")?.[1] ?? 10);
    const shares = left.map((amount) => Math.floor((amount * percent) / 100));
    const allocations = shares.map((amount, index) => ({ path: `$.line_items[${index}]`, amount }));
    replace(discount.at("amount"), sum(shares));
    replace(discount.at("allocations"), allocations);
    left = left.map((amount, index) => amount - (shares[index] ?? 0));
  }
  return subtotals.map((amount, index) => amount - (left[index] ?? 0));
}

/** Works out every amount of a checkout, a cart or an order from its prices and quantities. */
export function settle(value: Json, version: string, taxPercent: number): void {
  const payload = new Node(value);
  const lines = payload.at("line_items").items();
  if (totalsOfType(payload, "total").length === 0 || !lines.some((line) => line.at("item", "price").exists))
    return;
  const subtotals = lines.map(subtotalOf);
  const discounts = allocate(payload.at("discounts", "applied").items(), subtotals);
  for (const [index, line] of lines.entries()) {
    replace(line.at("totals"), totalsOf(subtotals[index] ?? 0, discounts[index] ?? 0, {}, version));
  }
  const [subtotal, discount] = [sum(subtotals), sum(discounts)];
  const charges = {
    fulfillment: shippingCost(payload),
    tax: Math.round(((subtotal - discount) * taxPercent) / 100),
  };
  replace(payload.at("totals"), totalsOf(subtotal, discount, charges, version));

  const total = subtotal - discount + charges.fulfillment + charges.tax;
  for (const term of [...payload.at("payment", "terms").items(), payload.at("payment", "accepted_term")]) {
    const schedules = term.at("schedules").items();
    const share = Math.floor(total / schedules.length);
    for (const [index, schedule] of schedules.entries()) {
      replace(schedule.at("amount"), index === 0 ? total - share * (schedules.length - 1) : share);
    }
  }
  const [only, ...others] = payload.at("payment", "instruments").items();
  if (only && others.length === 0) replace(only.at("amount"), total);
}
