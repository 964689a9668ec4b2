import type { Step } from "../release-step.js";
import { step as versions } from "../versions.js";
import { step as addresses } from "./addresses.js";
import { step as authority } from "./authority.js";
import { step as capabilitySchemas } from "./capability-schemas.js";
import { step as cardCredentials } from "./card-credentials.js";
import { step as cartId } from "./cart-id.js";
import { step as consent } from "./consent.js";
import { step as consentOnComplete } from "./consent-on-complete.js";
import { step as descriptions } from "./descriptions.js";
import { step as destinations } from "./destinations.js";
import { step as fulfillmentConfig } from "./fulfillment-config.js";
import { step as instrumentConstraints } from "./instrument-constraints.js";
import { step as integerRange } from "./integer-range.js";
import { step as keys } from "./keys.js";
import { step as measures } from "./measures.js";
import { step as methodItems } from "./method-items.js";
import { step as methodTypes } from "./method-types.js";
import { step as names } from "./names.js";
import { step as newCapabilities } from "./new-capabilities.js";
import { step as newMembers } from "./new-members.js";
import { step as paymentChoices } from "./payment-choices.js";
import { step as renamedCapabilities } from "./renamed-capabilities.js";
import { step as saleUnits } from "./sale-units.js";
import { step as signedCheckout } from "./signed-checkout.js";
import { step as tokenBinding } from "./token-binding.js";

/** From 2026-04-08 to 2026-08-25. */
export const steps: readonly Step[] = [
  versions,
  signedCheckout,
  consent,
  consentOnComplete,
  destinations,
  methodTypes,
  methodItems,
  descriptions,
  fulfillmentConfig,
  measures,
  saleUnits,
  integerRange,
  instrumentConstraints,
  paymentChoices,
  tokenBinding,
  cardCredentials,
  cartId,
  renamedCapabilities,
  newCapabilities,
  addresses,
  authority,
  capabilitySchemas,
  names,
  keys,
  newMembers,
];
