import { firstIssues, type Issue, quote } from "@ucp/protocol/json/issue";
import { Node, repeats, sumOfAmounts, totalsOfType } from "@ucp/protocol/json/node";
import { allocationPaths, pathIssues } from "@ucp/protocol/rules/paths";

export * from "#generated/proposals/fee";

/**
 * Checks a cart or checkout on which the extension is active. After `fee_total_too_high` a platform must
 * not complete the checkout; after `fee_total_too_low` it may, once it has told the buyer.
 */
export function checkFees(response: unknown): Issue[] {
  return firstIssues(feeIssues(new Node(response)));
}

/** A business must refuse a request that carries fees. The request validators let unknown members pass. */
export function checkFeeRequest(request: unknown): Issue[] {
  const fees = new Node(request).at("fees");
  return fees.exists
    ? [fees.issue("readonly_field_not_allowed", "Only the business sets fees. Leave them out.")]
    : [];
}

function* feeIssues(response: Node): Generator<Issue> {
  const applied = response.at("fees", "applied");
  const entries = totalsOfType(response, "fee");
  for (const extra of entries.slice(1)) {
    yield extra.issue("fee_total_repeated", "With itemized fees, totals has one fee entry at most.");
  }
  const [total, itemized] = [sumOfAmounts(entries), sumOfAmounts(applied.items())];
  if (total !== itemized) {
    const code = total > itemized ? "fee_total_too_high" : "fee_total_too_low";
    const place = entries[0]?.at("amount") ?? response.at("totals");
    yield place.issue(code, `The fee total is ${total}, but the itemized fees come to ${itemized}.`);
  }
  for (const id of repeats(applied.items().map((fee) => fee.at("id")))) {
    yield id.issue("fee_repeated", `Another fee has the id ${quote(id.value)}.`);
  }
  yield* pathIssues(allocationPaths(applied));
}
