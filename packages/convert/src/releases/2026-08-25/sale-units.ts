import { isObject } from "@ucp/protocol/json/value";
import { VARIANTS } from "../kinds.js";
import { under } from "../members.js";
import type { Change, Note, Step } from "../release-step.js";

const onlyEach: Change = (unit, place) =>
  isObject(unit) && unit.unit === "C62" && (unit.scale ?? 0) === 0
    ? place.drop("The item is still counted one by one, but 2026-04-08 has no label or increment for that.")
    : place.refuse(
        "2026-04-08 counts whole items, so this item's quantity and price would change their meaning.",
      );

export const step: Step = {
  name: "sale-units",
  edits: [
    {
      at: "/line_items/*/item/quantity_unit",
      kinds: ["checkout", "cart", "order"],
      forward: onlyEach,
      backward: onlyEach,
    },
    { at: under(VARIANTS, "/quantity_unit"), kinds: ["catalog"], forward: onlyEach, backward: onlyEach },
  ],
};

export const note: Note = {
  title: "Items sold by weight or length",
  change:
    "With a `quantity_unit`, a `quantity` counts steps of that unit: 150 at scale 2 is 1.50 kg. Without one it counts items.",
  limits: "Any unit but `C62`, which means each, is refused.",
  claims: [{ codes: ["field-added"], at: /\/quantity_unit$/ }],
  example: {
    operation: "create_cart",
    direction: "request",
    newer: {
      line_items: [
        {
          item: { id: "cheddar", quantity_unit: { unit: "KGM", scale: 2, display_text: "kg" } },
          quantity: 150,
        },
      ],
    },
  },
};
