import { type Failure, failure, firstIssues, type Issue, quote } from "@ucp/protocol/json/issue";
import { Node, sumOfAmounts, totalsOfType } from "@ucp/protocol/json/node";

export * from "#generated/proposals/weighted-items";

interface MeasuredLine {
  readonly id: string;
  readonly item: { readonly price: number };
  readonly measured_quantity?: { readonly value: number; readonly unit: string };
  readonly quantity_status?: "estimated" | "actual";
  readonly totals: readonly { readonly type: string; readonly amount: number }[];
}

export interface Weighing {
  /** The actual amount, in the line's unit. */
  readonly value: number;
  readonly adjustmentId: string;
  /** An RFC 3339 timestamp. */
  readonly occurredAt: string;
  /** Minor units for one of the line's unit. By default it is derived from the estimate and its price. */
  readonly pricePerUnit?: number;
}

export interface WeightAdjustment {
  id: string;
  type: "price_adjustment";
  status: "completed";
  occurred_at: string;
  line_items: { id: string; quantity: number }[];
  totals: { type: "total"; amount: number }[];
  description: string;
}

/** Checks the lines of a cart, checkout or order, in either direction, for what the schema cannot say. */
export function checkWeightedItems(payload: unknown): Issue[] {
  return firstIssues(new Node(payload).at("line_items").items().flatMap(lineIssues));
}

/**
 * Reprices an estimated line at its actual measure. The adjustment holds the difference, which is negative
 * for a credit, and there is none if the price stays. Tax and the order's own totals are left to the caller.
 */
export function settleWeight<Line extends MeasuredLine>(
  line: Line,
  { value, adjustmentId, occurredAt, pricePerUnit }: Weighing,
): { ok: true; line: Line; adjustment?: WeightAdjustment } | Failure {
  const estimate = line.measured_quantity;
  if (!estimate || line.quantity_status !== "estimated") {
    return failure(
      ["quantity_status"],
      "not_estimated",
      "Only a line with an estimated measure can be settled.",
    );
  }
  const [before, after] = [thousandths(estimate.value), thousandths(value)];
  if (!before || after === undefined) {
    const message = "Both measures need three decimal places at most, and the estimate must be above zero.";
    return failure(["measured_quantity", "value"], "measure_invalid", message);
  }
  const rate = pricePerUnit ?? line.item.price;
  const exactRate = thousandths(rate);
  if (exactRate === undefined) return failure(["item", "price"], "price_invalid", `${rate} is not a price.`);
  const price = roundedQuotient(exactRate * after, 1000n * (pricePerUnit === undefined ? before : 1000n));
  const difference = price - line.item.price;
  const settled = {
    ...line,
    item: { ...line.item, price },
    measured_quantity: { ...estimate, value },
    quantity_status: "actual",
    totals: line.totals.map((entry) =>
      entry.type === "subtotal" || entry.type === "total"
        ? { ...entry, amount: entry.amount + difference }
        : entry,
    ),
  };
  const adjustment: WeightAdjustment = {
    id: adjustmentId,
    type: "price_adjustment",
    status: "completed",
    occurred_at: occurredAt,
    line_items: [{ id: line.id, quantity: 1 }],
    totals: [{ type: "total", amount: difference }],
    description: `Ordered as ${estimate.value} ${estimate.unit}, measured at ${value} ${estimate.unit}.`,
  };
  return { ok: true, line: settled, ...(difference !== 0 && { adjustment }) };
}

function lineIssues(line: Node): Issue[] {
  const value = line.at("measured_quantity", "value");
  if (typeof value.value !== "number") return [];
  const issues: Issue[] = [];
  if (thousandths(value.value) === undefined) {
    issues.push(
      value.issue(
        "measure_invalid",
        `${quote(value.value)} is not a measure of three decimal places at most.`,
      ),
    );
  }
  const quantity = line.at("quantity", "total").exists ? line.at("quantity", "total") : line.at("quantity");
  if ((quantity.integer ?? 1n) > 1n) {
    issues.push(quantity.issue("measured_line_counted", "A line sold by measure has a quantity of 1."));
  }
  const [subtotal] = totalsOfType(line, "subtotal");
  const price = line.at("item", "price").integer;
  if (subtotal && price !== undefined && quantity.integer === 1n && sumOfAmounts([subtotal]) !== price) {
    issues.push(
      subtotal
        .at("amount")
        .issue("line_subtotal_mismatch", `The subtotal must be the line's price, ${price}.`),
    );
  }
  return issues;
}

/** A decimal as a whole number, so that no money is computed in floating point. */
function thousandths(value: number): bigint | undefined {
  const scaled = Math.round(value * 1000);
  return Number.isSafeInteger(scaled) && scaled >= 0 && scaled / 1000 === value ? BigInt(scaled) : undefined;
}

/** Halves round up. */
function roundedQuotient(dividend: bigint, divisor: bigint): number {
  return Number((2n * dividend + divisor) / (2n * divisor));
}
