import { PRODUCTS, VARIANTS } from "../kinds.js";
import { under } from "../members.js";
import type { Change, Note, Step } from "../release-step.js";

const forward: Change = (value, place) =>
  typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER
    ? place.refuse("2026-08-25 allows no integer beyond 2^53 - 1.")
    : undefined;

const TOTALS = ["/totals/*/amount", "/totals/*/lines/*/amount", "/line_items/*/totals/*/amount"];
const DISCOUNTS = under(["/discounts/applied/*"], "/amount", "/allocations/*/amount");
const PRICED = [...TOTALS, "/line_items/*/item/price"];

export const step: Step = {
  name: "integer-range",
  edits: [
    { kinds: ["checkout", "cart"], at: "/line_items/*/quantity", forward },
    { kinds: ["checkout", "cart"], direction: "response", at: [...PRICED, ...DISCOUNTS], forward },
    {
      kinds: ["checkout"],
      direction: "response",
      at: "/fulfillment/methods/*/groups/*/options/*/totals/*/amount",
      forward,
    },
    {
      kinds: ["order"],
      at: [
        ...PRICED,
        ...under(["/line_items/*/quantity"], "/original", "/total", "/fulfilled"),
        ...under(
          ["/fulfillment/expectations/*", "/fulfillment/events/*", "/adjustments/*"],
          "/line_items/*/quantity",
        ),
        "/adjustments/*/totals/*/amount",
      ],
      forward,
    },
    {
      kinds: ["catalog"],
      at: [
        ...under(["/filters/price"], "/min", "/max"),
        ...under(under(PRODUCTS, "/price_range", "/list_price_range"), "/min/amount", "/max/amount"),
        ...under(VARIANTS, "/price/amount", "/list_price/amount", "/unit_price/amount"),
      ],
      forward,
    },
  ],
};

export const note: Note = {
  title: "The range of integers",
  change: "Amounts and quantities stay within ±(2^53 − 1).",
  limits: "A larger one is refused, never clamped.",
  claims: [
    {
      codes: ["constraint-tightened"],
      at: /\/(amount|item\/price|quantity(\/(original|total|fulfilled))?|filters\/price\/(min|max))$/,
    },
  ],
  example: { operation: "create_cart", direction: "request", older: { line_items: [{ quantity: 1e16 }] } },
};
