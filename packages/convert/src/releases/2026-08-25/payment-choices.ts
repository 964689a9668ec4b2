import type { Change, Note, Step } from "../release-step.js";

const refuse =
  (what: string): Change =>
  (_, place) =>
    place.refuse(`2026-04-08 has no ${what}, so the two parties would disagree on the payment.`);

const network = refuse("choice of card network");

export const step: Step = {
  name: "payment-choices",
  edits: [
    { kinds: ["checkout"], at: "/payment/instruments/*/amount", backward: refuse("split payments") },
    { kinds: ["checkout"], at: "/payment/selected_term_id", backward: refuse("payment terms") },
    {
      kinds: ["checkout"],
      at: "/payment/instruments/*/network",
      direction: "request",
      forward: network,
      backward: network,
    },
    {
      kinds: ["checkout"],
      at: "/actions/*",
      direction: "response",
      backward: (_, place) =>
        place.refuse("The checkout waits for this action, which a 2026-04-08 platform cannot see."),
    },
  ],
};

export const note: Note = {
  title: "Split payments, terms, card networks and actions",
  change:
    "A payment can be split, put on terms or held to one card network, and a checkout can wait for an action such as 3-D Secure.",
  limits: "Going back, each is refused: a party that ignored it would charge differently, or wait for ever.",
  claims: [{ codes: ["field-added"], at: /^\/network$/ }],
  example: {
    operation: "complete_checkout",
    direction: "request",
    newer: { payment: { instruments: [{ type: "gift_card", amount: 500 }] } },
  },
};
