import type { JsonObject } from "@ucp/protocol/json/value";
import {
  defined,
  loseOthers,
  type Note,
  objectIn,
  objectsIn,
  onObject,
  type Place,
  type Step,
} from "./acp-step.js";
import { itemOf } from "./line-items.js";
import { fulfillmentsOf } from "./order-fulfillments.js";

export const step: Step = {
  name: "orders",
  edits: [
    {
      at: "/order",
      kinds: ["checkout"],
      backward: onObject((order, place) => {
        loseOthers(order, ["id", "label", "permalink_url"], place);
        const { id, label, permalink_url } = order;
        return defined({
          id,
          checkout_session_id: place.context.source?.id,
          order_number: label,
          permalink_url,
        });
      }),
    },
    { at: "/line_items/*", kinds: ["order"], backward: onObject(lineOf) },
    { at: "/adjustments/*", kinds: ["order"], backward: onObject(adjustmentOf) },
    {
      at: "",
      kinds: ["order"],
      backward: onObject(({ ucp: _, currency: code, checkout_id, label, fulfillment, ...order }, place) => {
        const currency = /^[a-z]{3}$/.test(String(code))
          ? code
          : place.lose("This is no currency code.", "currency");
        const fulfillments = fulfillmentsOf(objectIn(fulfillment), place);
        return defined({
          type: "order",
          ...order,
          checkout_session_id: checkout_id,
          order_number: label,
          status: statusOf(objectsIn(order.line_items), fulfillments),
          fulfillments,
          adjustments:
            order.adjustments && objectsIn(order.adjustments).map((one) => defined({ ...one, currency })),
        });
      }),
    },
  ],
};

function lineOf(line: JsonObject, place: Place): ReturnType<Place["drop"]> | JsonObject {
  const { total, original = total, fulfilled } = objectIn(line.quantity);
  const ordered = original || total;
  if (!ordered) return place.drop("ACP has no line of which none was ordered.");
  if (!original)
    place.lose("ACP has no line that is added later, so this is sent as ordered.", "quantity", "original");
  const item = itemOf(line, place);
  loseOthers(line, ["id", "item", "quantity", "totals", "status"], place);
  return defined({
    id: line.id,
    title: item.title,
    product_id: item.id,
    image_url: item.image_url,
    quantity: defined({ ordered, current: total, fulfilled }),
    unit_price: item.price,
    subtotal: objectsIn(line.totals).find(({ type }) => type === "subtotal")?.amount,
    totals: line.totals,
    status: line.status,
  });
}

function adjustmentOf(adjustment: JsonObject, place: Place): JsonObject {
  loseOthers(
    adjustment,
    ["id", "type", "occurred_at", "status", "description", "line_items", "totals"],
    place,
  );
  const { id, type, occurred_at, status, description } = adjustment;
  const lines = objectsIn(adjustment.line_items).flatMap((line, index) => {
    const quantity = Number(line.quantity);
    if (quantity >= 0) {
      place.lose("ACP lists only what is taken back.", "line_items", index);
      return [];
    }
    loseOthers(line, ["id", "quantity"], place, "line_items", index);
    return defined({ id: line.id, quantity: -quantity });
  });
  const rows = objectsIn(adjustment.totals);
  const total = rows.find((row) => row.type === "total");
  if (rows.length > 1) place.lose("ACP gives an adjustment one amount.", "totals");
  // UCP counts money that goes back to the buyer as negative, and ACP as positive.
  const amount =
    rows.length > 0 ? (total ? [total] : rows).reduce((sum, row) => sum - Number(row.amount), 0) : undefined;
  return defined({
    id,
    type,
    occurred_at,
    status,
    description,
    line_items: lines.length > 0 ? lines : undefined,
    amount,
  });
}

function statusOf(lines: JsonObject[], fulfillments: JsonObject[]): string {
  const left = lines.filter(({ status }) => status !== "removed");
  if (left.length === 0) return "canceled";
  if (left.every(({ status }) => status === "fulfilled")) {
    const isDone = ({ status, type }: JsonObject): boolean =>
      status === "delivered" || status === "canceled" || type === "digital";
    return fulfillments.every(isDone) ? "completed" : "shipped";
  }
  const hasBegun =
    left.some(({ status }) => status !== "processing") || fulfillments.some(({ events }) => events);
  return hasBegun ? "processing" : "confirmed";
}

export const note: Note = {
  maps:
    "Lines with their three counts, totals and adjustments, whose refunds become positive. Each expectation is a fulfillment, " +
    "with the events of its lines. `status` follows from these: `confirmed`, `processing`, `shipped`, `completed` or `canceled`.",
  lossy:
    "`fulfillable_on`, a line's parent, an adjustment's breakdown and the lines that it adds, and all but a fulfillment's latest " +
    "tracking number. An event with no expectation is taken for shipping.",
  cannot: "`created` and `manual_review` cannot be derived. Pass `status` with the event.",
};
