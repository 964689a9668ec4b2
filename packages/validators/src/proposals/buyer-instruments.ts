import { handlersOf } from "@ucp/protocol/declarations/registry";
import { firstIssues, type Issue, quote } from "@ucp/protocol/json/issue";
import { Node, repeats, sumOfAmounts, totalsOfType } from "@ucp/protocol/json/node";

export * from "#generated/proposals/buyer-instruments";

const CARD_NUMBER = /\d(?:[ -]?\d){12}/;

/** Checks the instruments that a checkout response offers. `authenticated` is false for a guest. */
export function checkBuyerInstruments(response: unknown, session: { authenticated: boolean }): Issue[] {
  return firstIssues(offerIssues(new Node(response), session.authenticated));
}

/** Checks a request's `selected_instrument_id` against the response that it follows. */
export function checkInstrumentSelection(request: unknown, response: unknown): Issue[] {
  const selection = new Node(request).at("payment", "selected_instrument_id");
  if (!selection.exists) return [];
  const isSelected = (instrument: Node): boolean => instrument.at("id").value === selection.value;
  const offered = new Node(response).at("payment", "available_instruments").items().find(isSelected);
  if (offered?.at("sufficient").value === false) {
    return [
      selection.issue("insufficient_balance", "This instrument does not cover the total. Choose another."),
    ];
  }
  const isSubmitted = [request, response].some((one) =>
    new Node(one).at("payment", "instruments").items().some(isSelected),
  );
  if (offered || isSubmitted) return [];
  return [
    selection.issue(
      "instrument_unknown",
      `No instrument of this checkout has the id ${quote(selection.value)}.`,
    ),
  ];
}

function* offerIssues(response: Node, authenticated: boolean): Generator<Issue> {
  const list = response.at("payment", "available_instruments");
  const instruments = list.items();
  if (!authenticated && instruments.length > 0) {
    yield list.issue("instruments_for_guest", "Only a signed-in buyer's checkout lists instruments.");
  }
  for (const id of repeats(instruments.map((instrument) => instrument.at("id")))) {
    yield id.issue("instrument_repeated", `Another instrument has the id ${quote(id.value)}.`);
  }
  const handlers = handlersOf(response);
  const total = sumOfAmounts(totalsOfType(response, "total"));
  for (const instrument of instruments) {
    const handler = instrument.at("handler_id");
    if (!handlers?.has(handler.value)) {
      yield handler.issue("handler_not_advertised", `The handler ${quote(handler.value)} is not advertised.`);
    }
    const [balance, sufficient] = [instrument.at("balance").integer, instrument.at("sufficient")];
    if (balance !== undefined && sufficient.exists && sufficient.value !== balance >= total) {
      yield sufficient.issue("sufficient_mismatch", `The balance is ${balance} and the total is ${total}.`);
    }
    for (const member of instrument.members()) {
      const isReference = member.key === "id" || member.key === "handler_id";
      if (member.key === "credential" || (!isReference && CARD_NUMBER.test(member.text ?? ""))) {
        yield member.issue("credential_exposed", "An offered instrument holds no card number or credential.");
      }
    }
  }
}
