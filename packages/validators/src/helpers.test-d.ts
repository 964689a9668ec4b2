import type * as january from "@ucp/types/2026-01-23";
import type * as april from "@ucp/types/2026-04-08";
import type * as august from "@ucp/types/2026-08-25";
import type { CardConstraintsAvailableInstrument } from "@ucp/types/proposals/card-constraints";
import { catalogSearchResponse, orderResponse } from "@ucp/validators/2026-04-08";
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
