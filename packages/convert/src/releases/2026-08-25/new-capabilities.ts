import { isObject, type Json } from "@ucp/protocol/json/value";
import { type Note, onObject, type Step } from "../release-step.js";
import { OLDER_NAME } from "./names.js";

const NEW = new Set<unknown>([
  "dev.ucp.common.ask",
  "dev.ucp.common.location.lookup",
  "dev.ucp.common.location.search",
  "dev.ucp.common.loyalty",
  "dev.ucp.common.payment.authentication",
  "dev.ucp.common.payment.split_payments",
  "dev.ucp.common.payment.terms",
  "dev.ucp.shopping.permalink",
]);
const CHECKOUT_ONLY = new Set<unknown>(["dev.ucp.shopping.fulfillment", "dev.ucp.shopping.buyer_consent"]);
const ABSENT = "2026-04-08 does not have this.";

function couldExtend(extension: unknown, parent: Json): boolean {
  if (parent === "dev.ucp.shopping.checkout") return true;
  return !CHECKOUT_ONLY.has(extension) && !NEW.has(parent) && OLDER_NAME.test(String(parent));
}

export const step: Step = {
  name: "new-capabilities",
  edits: [
    {
      at: "",
      kinds: ["location", "ask"],
      backward: (_, place) => place.refuse("2026-04-08 does not have this operation."),
    },
    { at: "/ucp/services/dev.ucp.common", backward: (_, place) => place.drop(ABSENT) },
    {
      at: "/ucp/capabilities/*",
      backward(entries, place) {
        const name = place.path[2];
        if (NEW.has(name)) return place.drop(ABSENT);
        if (!Array.isArray(entries) || entries.length === 0) return;
        // Without its parents an extension would read as a root capability.
        const kept = entries.filter((entry) => {
          const parents = isObject(entry) ? entry.extends : undefined;
          if (parents === undefined) return true;
          return Array.isArray(parents) ? parents.length > 0 : couldExtend(name, parents);
        });
        if (kept.length === entries.length) return;
        const reason = "An extension is left out where 2026-04-08 has nothing for it to extend.";
        if (kept.length === 0) return place.drop(reason);
        place.lose(reason);
        return kept;
      },
    },
    {
      at: "/ucp/capabilities/*/*/extends/*",
      backward: (parent, place) =>
        couldExtend(place.path[2], parent)
          ? undefined
          : place.drop("This parent cannot be extended in 2026-04-08."),
    },
    {
      at: [
        "/loyalty",
        "/payment/terms",
        "/payment/accepted_term",
        "/products/*/variants/*/fulfillment",
        "/product/variants/*/fulfillment",
      ],
      kinds: ["checkout", "cart", "catalog", "order"],
      direction: "response",
      backward: (_, place) => place.drop(ABSENT),
    },
    {
      at: "/filters",
      kinds: ["catalog"],
      backward: onObject((filters, place) => {
        for (const name of ["fulfills_to", "methods"].filter((one) => filters[one] !== undefined)) {
          place.refuse(
            "A 2026-04-08 business would ignore this filter, and return products that fail it.",
            name,
          );
        }
      }),
    },
  ],
};

export const note: Note = {
  title: "New capabilities",
  change:
    "Locations, ask, loyalty, permalinks and three payment extensions are new. Fulfillment now also extends the catalog, and consent the cart.",
  limits:
    "Going back, their declarations and data are left out. Their operations, and the catalog's fulfillment filters, are refused.",
  claims: [
    {
      codes: ["capability-added"],
      at: /\/(ask|location_(lookup|search)|loyalty|payment_(authentication|split_payments|terms)|permalink)\.json$/,
    },
  ],
  example: {
    operation: "profile",
    direction: "response",
    newer: {
      ucp: {
        capabilities: {
          "dev.ucp.common.loyalty": [{}],
          "dev.ucp.shopping.fulfillment": [
            { extends: ["dev.ucp.shopping.catalog.lookup", "dev.ucp.shopping.checkout"] },
          ],
        },
      },
    },
  },
};
