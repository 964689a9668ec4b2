import type { JsonObject } from "@ucp/protocol/json/value";
import { lookUp, loseOthers, type Note, objectsIn, onObject, type Step } from "./acp-step.js";

const CHARGES = {
  subtotal: "Subtotal",
  fulfillment: "Delivery",
  tax: "Tax",
  fee: "Fee",
  gift_wrap: "Gift wrap",
  tip: "Tip",
  total: "Total",
};
const DEDUCTIONS = { items_discount: "Item discounts", discount: "Discount", store_credit: "Store credit" };

const LISTS = ["/totals", "/line_items/*/totals", "/fulfillment/methods/*/groups/*/options/*/totals"];

export const totals: Step = {
  name: "totals",
  edits: [
    {
      at: LISTS.map((list) => `${list}/*`),
      backward: onObject((total, place) => {
        loseOthers(total, ["type", "display_text", "amount"], place);
        const amount = Number(total.amount);
        const deduction = amount <= 0 ? lookUp(DEDUCTIONS, total.type) : undefined;
        const label = deduction ?? lookUp(CHARGES, total.type);
        const type = label ? String(total.type) : amount < 0 ? "discount" : "fee";
        if (!label) place.lose(`ACP has no such type of total, so it is sent as a ${type}.`, "type");
        return {
          type,
          display_text: total.display_text ?? label ?? String(total.type),
          amount: type in DEDUCTIONS ? Math.abs(amount) : amount,
        };
      }),
    },
    { at: "/totals", backward: (list) => withNetSubtotal(objectsIn(list)) },
  ],
};

/** UCP's subtotal comes before the discounts on items, and ACP's after them. */
function withNetSubtotal(list: JsonObject[]): JsonObject[] | undefined {
  const discounts = list.filter(({ type }) => type === "items_discount");
  const gross = list.find(({ type }) => type === "subtotal");
  if (!gross || discounts.length === 0) return undefined;
  const amount = discounts.reduce((left, one) => left - Number(one.amount), Number(gross.amount));
  const rows = [
    { ...gross, type: "items_base_amount", display_text: "Items" },
    ...discounts,
    { ...gross, amount },
  ];
  return list.flatMap((one) => (one === gross ? rows : discounts.includes(one) ? [] : [one]));
}

export const totalsNote: Note = {
  maps:
    "Every amount. Discounts become positive. With an `items_discount`, UCP's `subtotal` is ACP's `items_base_amount`, and " +
    "ACP's `subtotal` is what is left. A row with no `display_text` gets an English one.",
  lossy:
    "A type that ACP lacks is sent as a `fee`, or a `discount` if it is negative. A row's `lines` are left out.",
};
