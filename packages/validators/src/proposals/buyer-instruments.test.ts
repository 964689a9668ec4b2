import { toErrorMessages } from "@ucp/protocol/messages/error-response";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { checkoutCompleteRequest, checkoutResponse, checkoutUpdateRequest } from "@ucp/validators/2026-04-08";
import { describe, expect, test } from "vitest";
import { checkout, paying, summary } from "../../../protocol/src/payloads.test-util.js";
import { buyerInstruments, checkBuyerInstruments, checkInstrumentSelection } from "./buyer-instruments.js";

const V = "2026-04-08";
const credit = {
  id: "credit",
  handler_id: "wallet",
  type: "store_credit",
  label: "Store credit",
  balance: 9000,
  sufficient: true,
};
const points = { ...credit, id: "points", type: "loyalty", balance: 10, sufficient: false };
const card = {
  id: "card",
  handler_id: "wallet",
  type: "saved_card",
  label: "Visa",
  brand: "visa",
  last_digits: "4242",
};
const offering = (...available_instruments: object[]) => checkout(V, { payment: { available_instruments } });
const selecting = (selected_instrument_id: unknown) => ({
  line_items: [],
  payment: { selected_instrument_id },
});
const response = checkoutResponse.with(buyerInstruments);

test.each(["id", "handler_id", "type", "label"])("an instrument needs its %s", (field) => {
  const lacking = Object.fromEntries(Object.entries(card).filter(([name]) => name !== field));
  expect([response.is(offering(card)), response.is(offering(lacking))]).toEqual([true, false]);
});

test("types are closed, last digits are short and a selection is a string", () => {
  expect(response.is(offering({ ...card, type: "cash" }))).toBe(false);
  expect(response.is(offering({ ...card, last_digits: "42424242" }))).toBe(false);
  expect(checkoutUpdateRequest.with(buyerInstruments).is(selecting(1))).toBe(false);
});

test.each([
  [[credit, credit], "instrument_repeated payment/available_instruments/1/id"],
  [[{ ...card, handler_id: "other" }], "handler_not_advertised payment/available_instruments/0/handler_id"],
  [[{ ...points, sufficient: true }], "sufficient_mismatch payment/available_instruments/0/sufficient"],
  [
    [{ ...card, label: "Visa 4242 4242 4242 4242" }],
    "credential_exposed payment/available_instruments/0/label",
  ],
  [[{ ...card, credential: {} }], "credential_exposed payment/available_instruments/0/credential"],
])("offering %j breaks a rule", (instruments, issue) => {
  expect(summary(checkBuyerInstruments(offering(...instruments), { authenticated: true }))).toEqual([issue]);
});

test("a guest is offered nothing", () => {
  const issuesOf = (payload: object) =>
    summary(checkBuyerInstruments(response.parse(payload), { authenticated: false }));
  expect([issuesOf(checkout(V)), issuesOf(offering())]).toEqual([[], []]);
  expect(issuesOf(offering(card))).toEqual(["instruments_for_guest payment/available_instruments"]);
});

describe("a session with a business that uses these checks", () => {
  function open(authenticated: boolean) {
    let state: object = offering(...(authenticated ? [credit, points, card] : []));
    const answer = (change: object) => {
      state = { ...state, ...change };
      expect([checkBuyerInstruments(state, { authenticated }), checkResponseRules(state)]).toEqual([[], []]);
      return response.parse(state);
    };
    return {
      update(request: object) {
        const messages = toErrorMessages(
          checkInstrumentSelection(checkoutUpdateRequest.with(buyerInstruments).parse(request), state),
        );
        return answer({ messages, status: messages.length > 0 ? "incomplete" : "ready_for_complete" });
      },
      complete(request: object) {
        const issues = checkInstrumentSelection(
          checkoutCompleteRequest.with(buyerInstruments).parse(request),
          state,
        );
        if (issues.length === 0)
          return answer({
            status: "completed",
            order: { id: "o1", permalink_url: "https://shop.example/o1" },
          });
        return answer({
          status: "requires_escalation",
          continue_url: "https://shop.example/pay",
          messages: toErrorMessages(issues, "requires_buyer_input"),
        });
      },
    };
  }

  test("a signed-in buyer selects store credit and gets an order", () => {
    const session = open(true);
    expect(session.update(selecting("credit")).status).toBe("ready_for_complete");
    expect(session.complete(selecting("credit")).order?.id).toBe("o1");
  });

  test.each([
    ["points", "insufficient_balance"],
    ["gone", "instrument_unknown"],
  ])("selecting %s gives %s", (id, code) => {
    expect(open(true).update(selecting(id))).toMatchObject({
      status: "incomplete",
      messages: [{ code, path: "$.payment.selected_instrument_id" }],
    });
  });

  test("a guest escalates, or pays through a handler as before", () => {
    expect(open(false).complete(selecting("credit")).status).toBe("requires_escalation");
    expect(
      open(false).complete({ payment: { ...paying({}).payment, selected_instrument_id: "pi_1" } }).status,
    ).toBe("completed");
  });
});
