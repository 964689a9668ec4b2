import { ACP_VERSION } from "@ucp/protocol/versions/acp";
import {
  DISCOUNT,
  defined,
  listIn,
  lookUp,
  type Note,
  objectIn,
  objectsIn,
  only,
  onObject,
  type Step,
  same,
} from "./acp-step.js";

export const STATUSES: Readonly<Record<string, string>> = {
  incomplete: "not_ready_for_payment",
  ready_for_complete: "ready_for_payment",
  ...same("requires_escalation complete_in_progress completed canceled"),
};

export const statuses: Step = {
  name: "statuses",
  edits: [
    {
      at: "/status",
      kinds: ["checkout"],
      backward: (status, place) => lookUp(STATUSES, status) ?? place.refuse("ACP has no such status."),
    },
  ],
};

export const statusesNote: Note = {
  maps: "Each of UCP's six, as in the table below",
  cannot:
    "ACP's `authentication_required`, `pending_approval` and `expired` are never sent. For 3-D Secure, escalate to `continue_url`.",
};

export const LINK_TYPES: Readonly<Record<string, string>> = {
  terms_of_service: "terms_of_use",
  refund_policy: "return_policy",
  ...same("terms_of_use privacy_policy return_policy shipping_policy contact_us about_us faq support"),
};

export const links: Step = {
  name: "links",
  edits: [
    {
      at: "/links/*",
      backward: onObject((link, place) => {
        const type = lookUp(LINK_TYPES, link.type);
        return type
          ? { ...only(link, ["type", "title", "url"], place), type }
          : place.drop("ACP has no such type of link.");
      }),
    },
  ],
};

export const linksNote: Note = {
  maps: "The types in the table below",
  lossy: "A link of any other type, and a link's `id`",
};

export const session: Step = {
  name: "session",
  edits: [
    {
      at: "",
      forward: onObject(({ currency, locale, ...request }) => {
        if (currency === undefined && locale === undefined) return undefined;
        const code = typeof currency === "string" ? currency.toUpperCase() : undefined;
        return { ...request, context: defined({ currency: code, language: locale }) };
      }),
    },
    { at: "/currency", backward: (code) => (typeof code === "string" ? code.toLowerCase() : undefined) },
    {
      at: "",
      kinds: ["checkout"],
      backward: onObject(({ ucp, ...checkout }, { context }) => {
        const { payment_handlers: registry, capabilities } = objectIn(ucp);
        const offered = Object.values(objectIn(registry))
          .flatMap(objectsIn)
          .map(({ id }) => id);
        const handlers = context.paymentHandlers?.filter(({ id }) => offered.includes(id)) ?? [];
        const hasDiscounts = DISCOUNT in objectIn(capabilities);
        return {
          ...checkout,
          protocol: { version: ACP_VERSION },
          // An empty list of extensions would match both of its forms, which ACP's oneOf refuses.
          capabilities: {
            payment: { handlers },
            ...(hasDiscounts && { extensions: [{ name: "discount" }] }),
          },
          fulfillment_options: listIn(checkout.fulfillment_options),
          messages: listIn(checkout.messages),
        };
      }),
    },
  ],
};

export const sessionNote: Note = {
  maps:
    "`currency` and `locale` go to `context`, and the business still chooses the currency. `ucp` becomes `protocol` and " +
    "`capabilities`, with each of your ACP payment handlers whose id the checkout offers.",
};
