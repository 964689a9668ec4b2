import type { JsonObject } from "@ucp/protocol/json/value";
import { createMapping } from "../mapping/mapping.js";
import type { Converted } from "../mapping/step.js";
import { toUpdateRequest } from "../update/to-update-request.js";
import type { AcpContext, Step } from "./acp-step.js";
import { addresses, buyer } from "./addresses.js";
import { step as discounts } from "./discounts.js";
import { step as deliveryChoices } from "./fulfillment-request.js";
import { step as deliveryOffers } from "./fulfillment-response.js";
import { lineItems } from "./line-items.js";
import { acpOnly, ucpOnly } from "./members.js";
import { step as messages } from "./messages.js";
import { step as orders } from "./orders.js";
import { authentication, payment, signals } from "./payment.js";
import { links, session, statuses } from "./session.js";
import { totals } from "./totals.js";
import { update } from "./update.js";

/** At one path, a request goes through these from the first, and a response from the last. */
export const STEPS: readonly Step[] = [
  acpOnly,
  session,
  statuses,
  lineItems,
  totals,
  buyer,
  addresses,
  deliveryChoices,
  deliveryOffers,
  discounts,
  payment,
  authentication,
  signals,
  messages,
  links,
  orders,
  update,
  ucpOnly,
];

const mapping = createMapping<AcpContext>(STEPS);

export type Seller = Pick<AcpContext, "extensions" | "paymentHandlers">;

/** A valid ACP request, in UCP 2026-08-25. An update needs the `checkout` that it changes. */
export function fromAcpRequest(
  request: unknown,
  seller: Seller,
  checkout?: JsonObject,
): Converted<JsonObject> {
  const base = checkout && toUpdateRequest(checkout, { release: "2026-08-25", resource: "checkout" });
  if (base && !base.ok) return base;
  const unchanged = base?.value as unknown as JsonObject | undefined;
  const context = { ...seller, kind: "checkout", direction: "request", source: checkout, unchanged } as const;
  return mapping.forward(request, context) as Converted<JsonObject>;
}

/** A valid checkout or order of UCP 2026-08-25, in ACP. */
export function toAcp(
  kind: "checkout" | "order",
  source: JsonObject,
  seller: Seller = {},
): Converted<JsonObject> {
  return mapping.backward(source, {
    ...seller,
    kind,
    direction: "response",
    source,
  }) as Converted<JsonObject>;
}
