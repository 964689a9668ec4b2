import type { JsonObject } from "@ucp/protocol/json/value";
import { without } from "../members.js";
import { type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const ANOTHER = "This is not the id of the cart that the request is sent to.";

function forward(cart: JsonObject, place: Place): Outcome {
  const { operation, id } = place.context;
  if (operation !== "update_cart" || cart.id === undefined) return;
  if (id === undefined) place.lose("The cart's id now travels only beside the body.", "id");
  else if (id !== cart.id) return place.refuse(ANOTHER, "id");
  return without(cart, "id");
}

function backward(cart: JsonObject, place: Place): Outcome {
  const { operation, id = cart.id } = place.context;
  if (operation !== "update_cart") return;
  if (typeof id !== "string")
    return place.refuse("2026-04-08 repeats the cart's id in the body. Supply the id.", "id");
  if (cart.id !== undefined && cart.id !== id) return place.refuse(ANOTHER, "id");
  return { id, ...without(cart, "id") };
}

export const step: Step = {
  name: "cart-id",
  edits: [
    {
      at: "",
      kinds: ["cart"],
      direction: "request",
      forward: onObject(forward),
      backward: onObject(backward),
    },
  ],
};

export const note: Note = {
  title: "The id in a cart update",
  change: "The body of `update_cart` no longer repeats the cart's id.",
  limits: "Going back needs the `id` option, and is refused without it.",
  claims: [{ codes: ["required-field-removed"], at: /^\/id$/ }],
  example: {
    operation: "update_cart",
    direction: "request",
    id: "cart_1",
    older: { id: "cart_1", line_items: [] },
  },
};
