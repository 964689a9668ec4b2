import { namesIn } from "../members.js";
import { type Note, onObject, type Step } from "../release-step.js";

const PLAIN_ONLY = "2026-04-08 describes an option in plain text only.";

export const step: Step = {
  name: "descriptions",
  edits: [
    {
      at: "/fulfillment/methods/*/groups/*/options/*/description",
      kinds: ["checkout"],
      direction: "response",
      forward: (text) => (typeof text === "string" ? { plain: text } : undefined),
      backward: onObject((description, place) => {
        if (description.plain === undefined) return place.drop(PLAIN_ONLY);
        for (const format of namesIn(description)) if (format !== "plain") place.lose(PLAIN_ONLY, format);
        return description.plain;
      }),
    },
  ],
};

export const note: Note = {
  title: "Descriptions of fulfillment options",
  change: "An option's `description` is an object with `plain`, `markdown` or `html`.",
  limits: "Going back, only `plain` is kept. Markup is never passed off as text.",
  claims: [{ codes: ["type-changed"], at: /^((.*)\/options\/\*)?\/description$/ }],
  example: {
    operation: "get_checkout",
    direction: "response",
    older: { fulfillment: { methods: [{ groups: [{ options: [{ description: "Arrives on Friday" }] }] }] } },
  },
};
