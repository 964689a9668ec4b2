import type { Change, Note, Step } from "../release-step.js";

const leaveOut: Change = (_, place) =>
  place.context.operation === "create_checkout"
    ? place.drop(
        "In 2026-08-25 the business assigns items to a new checkout's methods. Move them in an update.",
      )
    : undefined;

export const step: Step = {
  name: "method-items",
  edits: [
    {
      at: "/fulfillment/methods/*/line_item_ids",
      direction: "request",
      forward: leaveOut,
      backward: leaveOut,
    },
  ],
};

export const note: Note = {
  title: "Items of a new fulfillment method",
  change: "A create request no longer has `line_item_ids`, since its line items have no ids yet.",
  limits: "They are left out both ways.",
  claims: [{ codes: ["field-removed"], at: /^(\/fulfillment\/methods\/\*)?\/line_item_ids$/ }],
  example: {
    operation: "create_checkout",
    direction: "request",
    older: { fulfillment: { methods: [{ type: "shipping", line_item_ids: ["li_1"] }] } },
  },
};
