import type { Change, Note, Step } from "../release-step.js";

const refuse: Change = (_, place) =>
  place.refuse(
    "This signature covers the whole checkout, version included. Convert first, and sign the result.",
  );

export const step: Step = {
  name: "signed-checkout",
  edits: [{ at: "/ap2/merchant_authorization", direction: "response", forward: refuse, backward: refuse }],
};

export const note: Note = {
  title: "Signed checkouts",
  change: "AP2's `merchant_authorization` has not changed, but it signs every other member of the checkout.",
  limits:
    "A signed checkout is refused both ways. A `checkout_mandate` in a request passes through untouched.",
  claims: [],
  example: {
    operation: "get_checkout",
    direction: "response",
    older: { ap2: { merchant_authorization: "aGVhZGVy..c2lnbmF0dXJl" } },
  },
};
