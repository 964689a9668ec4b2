import { jsonEqual } from "@ucp/protocol/json/value";
import {
  DISCOUNT,
  defined,
  listIn,
  type Note,
  objectIn,
  objectsIn,
  only,
  onObject,
  type Step,
} from "./acp-step.js";
import { acpParam } from "./paths.js";

export const step: Step = {
  name: "discounts",
  edits: [
    {
      at: "",
      forward: onObject(({ coupons, discounts, ...request }, place) => {
        const codes = objectIn(discounts).codes ?? coupons;
        if (codes === undefined) return request;
        if (coupons !== undefined && !jsonEqual(coupons, codes))
          place.lose("discounts.codes is used.", "coupons");
        if (place.context.extensions?.has(DISCOUNT)) return { ...request, discounts: { codes } };
        place.lose("The business has no discount extension.", codes === coupons ? "coupons" : "discounts");
        return request;
      }),
    },
    {
      at: "/discounts/applied/*/allocations/*",
      backward: onObject((allocation, place) => {
        const { param, isExact } = acpParam(String(allocation.path), place.context.source);
        return { ...only(allocation, ["path", "amount"], place), ...(isExact && param && { path: param }) };
      }),
    },
    {
      at: "/discounts/applied/*",
      backward: onObject(({ title = "", ...applied }, place) => {
        const { code } = applied;
        if (code === undefined)
          return place.drop("ACP needs an id, and this has no code. It stays in the totals.");
        const kept = only(
          applied,
          ["code", "amount", "automatic", "method", "priority", "allocations"],
          place,
        );
        return { id: code, coupon: { id: code, name: title }, ...kept };
      }),
    },
    {
      at: "/discounts",
      backward: onObject((discounts, place) => only(discounts, ["codes", "applied"], place)),
    },
    {
      at: "",
      kinds: ["checkout"],
      backward: onObject((checkout) => {
        const discounts = objectIn(checkout.discounts);
        const rejected = listIn(discounts.codes).flatMap((code, index) => {
          const warning = objectsIn(checkout.messages).find(
            (one) =>
              one.param === `$.discounts.codes[${index}]` && String(one.code).startsWith("discount_code_"),
          );
          return warning ? defined({ code, reason: warning.code, message: warning.content }) : [];
        });
        return rejected.length > 0 ? { ...checkout, discounts: { ...discounts, rejected } } : undefined;
      }),
    },
  ],
};

export const note: Note = {
  maps:
    "`discounts.codes`, or the older `coupons`. An applied discount's code is its `id` and its coupon's. " +
    "A warning about a code is also listed under `rejected`.",
  lossy:
    "A discount with no code is only in the totals. `provisional` and `eligibility` are left out. Without the discount extension, the codes.",
};
