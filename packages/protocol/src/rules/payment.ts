import { attempts } from "../constraints/attempt.js";
import { instrumentIssues } from "../constraints/instruments.js";
import { capabilitiesOf } from "../declarations/registry.js";
import { quote } from "../json/issue.js";
import { repeats, sumOfAmounts, totalsOfType } from "../json/node.js";
import type { Rule } from "./rule.js";

const instrumentsAreOffered: Rule = {
  since: "2026-01-11",
  check(checkout, { version, operation, previous }) {
    const response = operation === undefined ? checkout : previous;
    return response ? instrumentIssues(checkout, { response, version, attempt: attempts() }) : [];
  },
};

const oneInstrumentPays: Rule = {
  since: "2026-08-25",
  *check(request, { operation, previous }) {
    if (operation !== "complete_checkout" || !previous) return;
    if (capabilitiesOf(previous).some(({ name }) => name === "dev.ucp.common.payment.split_payments")) return;
    const instruments = request.at("payment", "instruments");
    const { length } = instruments.items();
    if (length !== 1) {
      yield instruments.issue(
        "payment_failed",
        `Without split payments, submit one instrument, not ${length}.`,
      );
    }
  },
};

const termsAreConsistent: Rule = {
  since: "2026-08-25",
  *check(checkout) {
    const terms = checkout.at("payment", "terms").items();
    if (terms.length === 0) return;
    for (const id of repeats(terms.map((term) => term.at("id")))) {
      yield id.issue("term_repeated", `Another payment term has the id ${quote(id.value)}.`);
    }
    const selection = checkout.at("payment", "selected_term_id");
    const schedules = terms.find((term) => term.at("id").value === selection.value)?.at("schedules");
    if (!schedules) {
      yield selection.issue("term_not_selected", "selected_term_id must name one of the payment terms.");
      return;
    }
    const [sum, total] = [sumOfAmounts(schedules.items()), sumOfAmounts(totalsOfType(checkout, "total"))];
    if (sum !== total) {
      yield schedules.issue(
        "schedules_mismatch",
        `The selected term's schedules come to ${sum}, but the total is ${total}.`,
      );
    }
  },
};

export const paymentResponseRules = (): Rule[] => [instrumentsAreOffered, termsAreConsistent];
export const paymentRequestRules = (): Rule[] => [instrumentsAreOffered, oneInstrumentPays];
