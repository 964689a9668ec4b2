import type { Note, Outcome, Place, Step } from "../release-step.js";

export const OLDER_NAME = /^[a-z][a-z0-9]*(?:\.[a-z][a-z0-9_]*)+$/;
export const NEWER_NAME = /^[a-z](?:[a-z0-9-]*[a-z0-9])?(?:\.[a-z0-9](?:[a-z0-9_-]*[a-z0-9_])?)+$/;

function keepIfOlder(name: unknown, place: Place): Outcome {
  if (typeof name !== "string" || OLDER_NAME.test(name)) return;
  return place.drop(
    "In 2026-04-08 a reverse-domain name has no hyphen, and no part that starts with a digit.",
  );
}

export const step: Step = {
  name: "names",
  edits: [
    {
      at: ["/ucp/services/*", "/ucp/capabilities/*", "/ucp/payment_handlers/*", "/signals/*"],
      backward: (_, place) => keepIfOlder(place.path.at(-1), place),
    },
    { at: ["/context/eligibility/*", "/discounts/applied/*/eligibility"], backward: keepIfOlder },
    {
      at: "/ucp/capabilities/dev.ucp.common.identity_linking/*/config/scopes/*",
      backward: (_, place) => keepIfOlder(String(place.path.at(-1)).split(":")[0], place),
    },
  ],
};

export const note: Note = {
  title: "Reverse-domain names",
  change: "A name may have hyphens, and parts that start with a digit.",
  limits:
    "Going back, what has such a name is left out. It is never renamed, since another party could own the result.",
  claims: [
    {
      codes: ["constraint-loosened", "undecided"],
      at: /\/(services|capabilities|payment_handlers|signals|config\/scopes|(extends|eligibility)(\/\*)?)$/,
    },
  ],
  example: {
    operation: "create_cart",
    direction: "request",
    newer: { signals: { "dev.ucp.buyer_ip": "203.0.113.7", "com.my-agent.score": 3 } },
  },
};
