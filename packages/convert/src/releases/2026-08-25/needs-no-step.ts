import type { Claim } from "../release-step.js";

/** Changes that `diff` reports and that no payload has to be converted for. */
export const NEEDS_NO_STEP: readonly (Claim & { readonly reason: string })[] = [
  {
    codes: ["schema-moved"],
    at: /\.json/,
    reason: "Many schema files moved. That breaks a `$ref` to one, and changes no payload.",
  },
  {
    codes: ["schema-removed"],
    at: /\/(account_info|merchant_fulfillment_config|retail_location|card_payment_instrument)\.json/,
    reason:
      "`account_info`, `merchant_fulfillment_config`, `retail_location` and `available_card_payment_instrument` are gone as schemas. Where one shaped a payload, a step above covers that payload.",
  },
  {
    codes: ["variant-removed", "field-optional", "enum-value-added"],
    at: /^schemas\/profile\.json$|^\/ucp\/(services|capabilities|payment_handlers)(\/\*\/\*\/(spec|schema|transport))?$/,
    reason:
      "The root of the profile schema no longer asks for a business's or a platform's profile. The schema of each role asks for no less than before.",
  },
  {
    codes: ["default-changed"],
    at: /^\/pagination\/limit$/,
    reason:
      "`pagination.limit` no longer defaults to 10. In both releases a business may return fewer results than were asked for.",
  },
  {
    codes: ["field-added"],
    at: /\/paths\/~1orders~1\{id\}\/get$/,
    reason: "`get_order` lists the signature headers, which are no part of its body.",
  },
];
