import { type Node, sumOfAmounts, totalsOfType } from "../json/node.js";
import type { Rule } from "./rule.js";

const totalsAddUp: Rule = {
  since: "2026-01-11",
  *check(response, { version }) {
    const [total] = totalsOfType(response, "total");
    const amount = total?.at("amount");
    if (amount?.integer === undefined || totalsOfType(response, "subtotal").length === 0) return;
    const sums = version < "2026-04-08" ? unsignedSums(response) : [signedSum(response)];
    if (!sums.includes(amount.integer)) {
      yield amount.issue(
        "totals_mismatch",
        `The total is ${amount.integer}, but the other entries come to ${sums[0]}.`,
      );
    }
  },
};

function signedSum(response: Node): bigint {
  return sumOfAmounts(response.at("totals").items()) - sumOfAmounts(totalsOfType(response, "total"));
}

/** The January formula leaves open whether the subtotal is already net of `items_discount`, so both pass. */
function unsignedSums(response: Node): bigint[] {
  const sumOf = (type: string): bigint => sumOfAmounts(totalsOfType(response, type));
  const sum = sumOf("subtotal") - sumOf("discount") + sumOf("fulfillment") + sumOf("tax") + sumOf("fee");
  return [sum - sumOf("items_discount"), sum];
}

function partsAddUp(since: Rule["since"], wholes: string[], field: string, code: string): Rule {
  return {
    since,
    *check(response) {
      for (const whole of response.at(...wholes).items()) {
        const parts = whole.at(field);
        const [amount, sum] = [whole.at("amount").integer, sumOfAmounts(parts.items())];
        if (parts.items().length > 0 && amount !== undefined && amount !== sum) {
          yield parts.issue(code, `The ${field} come to ${sum}, but their entry's amount is ${amount}.`);
        }
      }
    },
  };
}

const itemDiscountsAddUp: Rule = {
  since: "2026-04-08",
  *check(response) {
    const lines = response.at("line_items").items();
    const rollUp = totalsOfType(response, "items_discount");
    const stated = sumOfAmounts(rollUp);
    const sum = sumOfAmounts(lines.flatMap((line) => totalsOfType(line, "items_discount")));
    // The invariant is the discount extension's.
    if (response.at("discounts").exists && stated !== sum) {
      const message = `The items_discount total is ${stated}, but those of the line items come to ${sum}.`;
      yield (rollUp[0]?.at("amount") ?? response.at("totals")).issue("items_discount_mismatch", message);
    }
  },
};

const linesArePriced: Rule = {
  since: "2026-08-25",
  *check(response) {
    for (const line of response.at("line_items").items()) {
      const [price, quantity] = [line.at("item", "price").integer, line.at("quantity").integer];
      const scale = line.at("item", "quantity_unit", "scale").integer ?? 0n;
      const amount = totalsOfType(line, "subtotal")[0]?.at("amount");
      if (price === undefined || quantity === undefined || amount?.integer === undefined) continue;
      if (scale < 0n || scale > 15n) continue;
      // The business chooses how to round, so either neighbour of the exact value passes.
      const error = amount.integer * 10n ** scale - price * quantity;
      if ((error < 0n ? -error : error) >= 10n ** scale) {
        const message = `The subtotal is ${amount.integer}, but price and quantity give ${(price * quantity) / 10n ** scale}.`;
        yield amount.issue("line_subtotal_mismatch", message);
      }
    }
  },
};

export const amountRules = (): Rule[] => [
  totalsAddUp,
  partsAddUp("2026-04-08", ["totals"], "lines", "total_lines_mismatch"),
  partsAddUp("2026-01-11", ["discounts", "applied"], "allocations", "allocations_mismatch"),
  itemDiscountsAddUp,
  linesArePriced,
];
