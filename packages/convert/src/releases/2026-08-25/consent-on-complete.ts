import { isObject } from "@ucp/protocol/json/value";
import type { Note, Step } from "../release-step.js";
import { holdsRefusal, isCompleting } from "./consent.js";

const IGNORED = "2026-04-08 ignores consent in a completing request. Send it in an update first.";

export const step: Step = {
  name: "consent-on-complete",
  edits: [
    {
      at: "/buyer/consent",
      forward: (_, place) => (isCompleting(place) ? place.drop(IGNORED) : undefined),
      backward(consent, place) {
        if (!isCompleting(place)) return;
        const refuses = isObject(consent) && Object.values(consent).some(holdsRefusal);
        return refuses ? place.refuse(IGNORED) : place.drop(IGNORED);
      },
    },
  ],
};

export const note: Note = {
  title: "Consent at completion",
  change: "`complete_checkout` may now carry the buyer's consent.",
  limits:
    "It is left out both ways. Going back, one that withholds anything is refused, or an earlier grant would stand.",
  claims: [{ codes: ["field-added"], at: /^\/buyer$/ }],
  example: {
    operation: "complete_checkout",
    direction: "request",
    newer: { buyer: { consent: { "dev.ucp.consent.marketing": { granted: false, source: "platform" } } } },
  },
};
