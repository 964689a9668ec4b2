import { type Note, objectIn, only, onObject, type Step } from "./acp-step.js";

const ACP_REQUEST =
  `line_items buyer currency locale fulfillment_details fulfillment_groups selected_fulfillment_options
  discounts coupons payment_data risk_signals affiliate_attribution`.split(/\s+/);
const UCP_CHECKOUT =
  `ucp id status currency buyer line_items fulfillment discounts totals messages links expires_at
  continue_url order`.split(/\s+/);
const UCP_ORDER =
  "ucp id label checkout_id permalink_url currency line_items fulfillment adjustments totals".split(" ");

export const acpOnly: Step = {
  name: "acp-only",
  edits: [{ at: "", forward: onObject((request, place) => only(request, ACP_REQUEST, place)) }],
};

export const acpOnlyNote: Note = {
  maps: "Nothing. A handler can read these with `acpRequestOf(context)`.",
  lossy:
    "The agent's `capabilities`, `order_notes`, `timezone`, `metadata`, `quote_id`, `marketing_consents` and `intent_trace`",
};

// It runs before the other steps, so that no vendor's member can pass for one of ACP's.
export const ucpOnly: Step = {
  name: "ucp-only",
  edits: [
    {
      at: "",
      kinds: ["checkout"],
      backward: onObject((checkout, place) => {
        if (objectIn(checkout.ap2).merchant_authorization !== undefined) {
          place.refuse(
            "The business has signed this checkout, and the signature covers its UCP form.",
            "ap2",
          );
        }
        return only(checkout, UCP_CHECKOUT, place);
      }),
    },
    { at: "", kinds: ["order"], backward: onObject((order, place) => only(order, UCP_ORDER, place)) },
  ],
};

export const ucpOnlyNote: Note = {
  maps: "Nothing. ACP's objects are closed.",
  lossy:
    "`context`, `signals`, `attribution`, `payment`, `policies`, `actions`, an order's `messages`, and every vendor's member",
  cannot: "A checkout that is signed for AP2",
};
