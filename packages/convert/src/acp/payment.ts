import { quote } from "@ucp/protocol/json/issue";
import { isObject, type JsonObject } from "@ucp/protocol/json/value";
import { defined, loseOthers, NOT_IN_UCP, type Note, onObject, type Place, type Step } from "./acp-step.js";

const ON_ACCOUNT = "UCP's complete pays now, with an instrument.";

function instrumentOf(data: JsonObject, place: Place): JsonObject | undefined {
  const {
    handler_id: id,
    instrument,
    billing_address,
    payment_terms = "immediate",
    approval_required,
  } = data;
  if (payment_terms !== "immediate") place.refuse(ON_ACCOUNT, "payment_terms");
  if (data.due_date !== undefined) place.refuse(ON_ACCOUNT, "due_date");
  if (approval_required === true) place.refuse(ON_ACCOUNT, "approval_required");
  if (!isObject(instrument) || id === undefined) return place.refuse(ON_ACCOUNT);
  if (place.context.paymentHandlers?.every((handler) => handler.id !== id)) {
    place.refuse("This is not one of the session's payment handlers.", "handler_id");
  }
  loseOthers(
    data,
    ["handler_id", "instrument", "billing_address", "payment_terms", "approval_required", "due_date"],
    place,
  );
  // ACP's instrument is open, so an agent could otherwise name a saved instrument or another handler.
  loseOthers(instrument, ["type", "credential"], place, "instrument");
  const { type, credential } = instrument;
  return defined({ id, handler_id: id, type, selected: true, credential, billing_address });
}

export const payment: Step = {
  name: "payment",
  edits: [
    { at: "/payment_data", forward: onObject(instrumentOf) },
    {
      at: "",
      forward: onObject(({ payment_data: instrument, ...request }) =>
        instrument === undefined ? undefined : { ...request, payment: { instruments: [instrument] } },
      ),
    },
  ],
};

export const paymentNote: Note = {
  maps: "`payment_data` is the one selected instrument, whose `id` is its handler's. The `credential`, with its delegated token, is untouched.",
  lossy: "`purchase_order_number`, beside an instrument",
  cannot:
    "A purchase order alone, net terms, a `due_date`, a payment that awaits approval, and a handler that you did not list",
};

/** The outcomes for which ACP requires a cryptogram. No other has any proof to pay with. */
const PROVEN: readonly unknown[] = ["authenticated", "attempt_acknowledged", "informational"];

export const authentication: Step = {
  name: "authentication",
  edits: [
    {
      at: "/authentication_result",
      forward: onObject(({ outcome }, place) =>
        PROVEN.includes(outcome)
          ? undefined
          : place.refuse(
              `3-D Secure ended as ${quote(outcome)}, so nothing was paid. Authenticate again, or pay another way.`,
              "outcome",
            ),
      ),
    },
  ],
};

export const authenticationNote: Note = {
  maps: "A complete goes on if the `outcome` of `authentication_result` is `authenticated`, `attempt_acknowledged` or `informational`.",
  lossy: "The result itself, with its cryptogram. A handler can read it with `acpRequestOf(context)`.",
  cannot: "Any other outcome, which gets 402",
};

export const signals: Step = {
  name: "signals",
  edits: [
    {
      at: "/risk_signals",
      forward: onObject((given, place) => {
        loseOthers(given, ["ip_address", "user_agent"], place);
        return defined({ "dev.ucp.buyer_ip": given.ip_address, "dev.ucp.user_agent": given.user_agent });
      }),
    },
    {
      at: "/affiliate_attribution/*",
      forward: (value, place) => (typeof value === "string" ? undefined : place.drop(NOT_IN_UCP)),
    },
    {
      at: "",
      forward: onObject(({ risk_signals, affiliate_attribution, ...request }) =>
        defined({ ...request, signals: risk_signals, attribution: affiliate_attribution }),
      ),
    },
  ],
};

export const signalsNote: Note = {
  maps: "The IP address and user agent of `risk_signals` go to `signals`. The texts of `affiliate_attribution` go to `attribution`.",
  lossy: "The other signals, and an attribution's `source` and `metadata`",
};
