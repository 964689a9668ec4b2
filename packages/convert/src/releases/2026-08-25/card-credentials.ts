import { replaced } from "../members.js";
import { type Note, onObject, type Step } from "../release-step.js";

const backward = onObject((credential, place) => {
  const { type } = credential;
  if (type !== "pan" && type !== "network_token") return;
  place.lose(`2026-04-08 has no "${type}" credential, so this becomes a "card".`, "type");
  return replaced(credential, "type", { type: "card", card_number_type: type === "pan" ? "fpan" : type });
});

export const step: Step = {
  name: "card-credentials",
  edits: [
    { at: "/credential", kinds: ["tokenization"], direction: "request", backward },
    { at: "", kinds: ["tokenization"], direction: "response", backward },
  ],
};

export const note: Note = {
  title: "Card credentials",
  change: "The `card` credential is deprecated in favour of `pan` and `network_token`.",
  limits:
    "A `card` is still valid, so it goes forward as it is. Going back, the two new types become a `card`.",
  claims: [],
  example: {
    operation: "tokenize",
    direction: "request",
    newer: { credential: { type: "pan", number: "4111111111111111" } },
  },
};
