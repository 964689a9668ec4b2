import type * as january from "@ucp/types/2026-01-23";
import type * as april from "@ucp/types/2026-04-08";
import type * as august from "@ucp/types/2026-08-25";
import type { CardConstraintsAvailableInstrument } from "@ucp/types/proposals/card-constraints";
import type { FeeFees } from "@ucp/types/proposals/fee";
import { catalogSearchResponse, checkoutResponse, orderResponse } from "@ucp/validators/2026-04-08";
import * as newest from "@ucp/validators/2026-08-25";
import { expectTypeOf } from "vitest";
import {
  negotiate,
  toErrorMessages,
  toErrorResponse,
  validateResponse,
  validatorsFor,
} from "./helpers/index.js";
import { cardConstraintsProposedConstraints, toAvailableCard } from "./proposals/card-constraints.js";
import { fee } from "./proposals/fee.js";
import { attributesOf, productAttributes } from "./proposals/product-attributes.js";
import { settleWeight, weightedItems } from "./proposals/weighted-items.js";

declare const body: unknown;

toErrorResponse([]) satisfies april.ErrorResponse & august.ErrorResponse;
toErrorMessages([]) satisfies january.Message[] & august.Message[];

const session = negotiate(body, body, [fee]);
if (session.ok) session.capabilities satisfies august.CheckoutResponse["ucp"]["capabilities"];

const release = await validatorsFor(body);
if (release.ok && release.version === "2026-04-08") {
  expectTypeOf(release.validators.cartResponse.parse(body)).toEqualTypeOf<april.CartResponse>();
}
// @ts-expect-error The January releases have no cart.
if (release.ok) release.validators.cartResponse;

const response = await validateResponse(body, { extensions: [fee] });
if (response.ok && response.version === "2026-08-25" && response.type === "OrderResponse") {
  expectTypeOf(response.value).toEqualTypeOf<august.OrderResponse>();
}

const checkout = await validateResponse(body, { capability: "dev.ucp.shopping.checkout", extensions: [fee] });
if (checkout.ok) expectTypeOf(checkout.type).toEqualTypeOf<"CheckoutResponse" | "ErrorResponse">();
if (checkout.ok && checkout.type === "CheckoutResponse") {
  expectTypeOf(checkout.value.discounts?.codes).toEqualTypeOf<string[] | undefined>();
  expectTypeOf(checkout.value.fees).toEqualTypeOf<FeeFees | undefined>();
  if (checkout.version === "2026-04-08") checkout.value satisfies april.CheckoutResponse;
  // @ts-expect-error No extension has this field.
  checkout.value.discount;
}

const chosen = [newest.discount, newest.buyerConsent, newest.splitPayments].filter(({ name }) => name in {});
const negotiated = newest.checkoutResponse.with(...chosen).parse(body);
negotiated satisfies august.CheckoutResponse;
expectTypeOf(negotiated.discounts?.codes).toEqualTypeOf<string[] | undefined>();
expectTypeOf(negotiated.buyer?.email).toEqualTypeOf<string | undefined>();
expectTypeOf(negotiated.buyer?.consent).toEqualTypeOf<august.BuyerConsentResponse | undefined>();
expectTypeOf(negotiated.payment?.instruments?.map(({ amount }) => amount)).toEqualTypeOf<
  (number | undefined)[] | undefined
>();
expectTypeOf(negotiated.messages).toEqualTypeOf<august.CheckoutResponse["messages"]>();
// @ts-expect-error Fulfillment was not among the choices.
negotiated.fulfillment;

// @ts-expect-error The extension is of another release.
checkoutResponse.with(newest.fulfillment);

toAvailableCard(
  "cards",
  cardConstraintsProposedConstraints.parse(body),
) satisfies CardConstraintsAvailableInstrument;

const order = orderResponse.with(weightedItems).parse(body);
for (const line of order.line_items) {
  const settled = settleWeight(line, { value: 1, adjustmentId: "", occurredAt: "" });
  if (settled.ok) order.line_items.push(settled.line);
  if (settled.ok && settled.adjustment) order.adjustments?.push(settled.adjustment);
}

for (const product of catalogSearchResponse.with(productAttributes).parse(body).products) {
  const [attribute] = product.variants.flatMap((variant) => attributesOf(product, variant));
  expectTypeOf(attribute?.numeric_value).toEqualTypeOf<number | undefined>();
}
