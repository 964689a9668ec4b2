import { bindingFinding } from "@ucp/protocol/declarations/authority";
import type { Note, Place, Step } from "../release-step.js";

const REASON = "This schema must now be served from the domain that its name spells.";

function isForeign(url: unknown, { path }: Place): boolean {
  return typeof url === "string" && bindingFinding(String(path[2]), url, path).length > 0;
}

export const step: Step = {
  name: "authority",
  edits: [
    {
      at: ["/ucp/services/*/*/schema", "/ucp/payment_handlers/*/*/schema"],
      forward(url, place) {
        if (!isForeign(url, place)) return;
        if (place.context.operation !== "profile") return place.drop(REASON);
        // A platform's profile must name the schema, and only its author can move that.
        place.lose(`${REASON} It is kept, and peers will reject the entry until you move it.`);
        return url;
      },
    },
  ],
};

export const note: Note = {
  title: "Authority binding",
  change:
    "The host of a `schema` URL must now own the name of a service or payment handler, as it must a capability's.",
  limits:
    "A response leaves such a URL out. A profile keeps it with a loss, and is not valid until the schema moves.",
  claims: [],
  example: {
    operation: "get_checkout",
    direction: "response",
    older: {
      ucp: {
        payment_handlers: { "com.example.pay": [{ id: "pay", schema: "https://cdn.example.net/pay.json" }] },
      },
    },
  },
};
