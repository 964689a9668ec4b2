import { type Note, onObject, type Step } from "../release-step.js";
import { OLDER_AP2 } from "./renamed-capabilities.js";

const FILES = new Map<unknown, string>([
  [OLDER_AP2, "common/payment_ap2_mandate"],
  ["dev.ucp.common.identity_linking", "common/identity_linking"],
  ...[
    "checkout",
    "cart",
    "order",
    "discount",
    "fulfillment",
    "buyer_consent",
    "catalog.search",
    "catalog.lookup",
  ].map((name) => [`dev.ucp.shopping.${name}`, `shopping/${name.replace(".", "_")}`] as const),
]);

export const step: Step = {
  name: "capability-schemas",
  edits: [
    {
      at: "/ucp/capabilities/*/*",
      kinds: ["profile"],
      forward: onObject((entry, place) => {
        if (entry.schema !== undefined) return;
        const file = entry.version === place.context.to ? FILES.get(place.path[2]) : undefined;
        if (!file)
          return place.refuse("A capability in a profile now needs the URL of its schema. Add it.", "schema");
        place.lose("This named no schema, so UCP's own is filled in.");
        return { ...entry, schema: `https://ucp.dev/2026-08-25/schemas/${file}.json` };
      }),
    },
  ],
};

export const note: Note = {
  title: "Schemas in a business profile",
  change: "Every capability in a business's profile needs a `schema`.",
  limits: "UCP's own capabilities get the published one. A vendor's capability without one is refused.",
  claims: [{ codes: ["field-required"], at: /^((\/ucp)?\/capabilities\/\*\/\*)?\/schema$/ }],
  example: {
    operation: "profile",
    direction: "response",
    older: { ucp: { capabilities: { "dev.ucp.shopping.order": [{ version: "2026-04-08" }] } } },
  },
};
