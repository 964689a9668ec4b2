import type { JsonObject } from "@ucp/protocol/json/value";
import {
  defined,
  loseOthers,
  type Note,
  objectIn,
  objectsIn,
  onObject,
  type Place,
  type Step,
} from "./acp-step.js";

/** UN/CEFACT's code for "one", which is what a quantity counts by default. */
const EACH = "C62";

function countsWholeItems(item: JsonObject): boolean {
  const { unit = EACH, scale = 0 } = objectIn(item.quantity_unit);
  return unit === EACH && scale === 0;
}

/** A line's UCP item, once all that ACP cannot say of it is reported. */
export function itemOf(line: JsonObject, place: Place): JsonObject {
  const item = objectIn(line.item);
  if (!countsWholeItems(item)) {
    place.refuse("ACP counts only whole items, and this is sold by measure.", "item", "quantity_unit");
  }
  loseOthers(item, ["id", "title", "price", "image_url"], place, "item");
  return item;
}

export const lineItems: Step = {
  name: "line-items",
  edits: [
    {
      at: "/line_items",
      forward(items, place) {
        const unmatched = objectsIn(place.context.unchanged?.line_items);
        return objectsIn(items).map((item, index) => {
          loseOthers(item, ["id", "quantity"], place, index);
          const at = unmatched.findIndex((line) => objectIn(line.item).id === item.id);
          const [line] = at < 0 ? [] : unmatched.splice(at, 1);
          return { item: defined({ id: item.id }), ...line, quantity: item.quantity ?? line?.quantity ?? 1 };
        });
      },
    },
    {
      at: "/line_items/*",
      kinds: ["checkout"],
      backward: onObject((line, place) => {
        const item = itemOf(line, place);
        loseOthers(line, ["id", "item", "quantity", "totals", "parent_id"], place);
        return defined({
          id: line.id,
          item: defined({ id: item.id }),
          quantity: line.quantity,
          name: item.title,
          unit_amount: item.price,
          images: item.image_url === undefined ? undefined : [item.image_url],
          parent_id: line.parent_id,
          totals: line.totals,
        });
      }),
    },
  ],
};

export const lineItemsNote: Note = {
  maps:
    "An item's id, title, price and image, and a line's quantity and parent. With no `quantity`, a new line has 1. " +
    "In an update, an item that stays keeps its line.",
  lossy: "The `name` and `unit_amount` that an agent sends, since the business sets them; UCP's `unit_price`",
  cannot: "An item that is sold by weight or another measure",
};
