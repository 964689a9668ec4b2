import { isObject, type Json } from "@ucp/protocol/json/value";
import type { Edit } from "../../mapping/step.js";
import { PRODUCTS, VARIANTS } from "../kinds.js";
import { under } from "../members.js";
import type { Change, Note, ReleaseContext, Step } from "../release-step.js";

const MEDIA = under([...PRODUCTS, ...VARIANTS], "/media/*");
const SHOPPING = ["checkout", "cart", "catalog", "order"];

const isText = (value: Json): boolean => typeof value === "string";
const isCount = (value: Json): boolean => Number.isInteger(value) && Number(value) > 0;
const isOrder = (value: Json): boolean =>
  isObject(value) && Object.values(value).every((names) => Array.isArray(names) && names.every(isText));

const keepIf =
  (fits?: (value: Json) => boolean): Change =>
  (value, place) =>
    fits?.(value) ? undefined : place.drop("2026-08-25 has given this name a meaning of its own.");

/** An older payload may have a vendor's member of the same name. It goes forward only if it plainly `fits`. */
function added(kinds: string[], at: Edit["at"], fits?: (value: Json) => boolean): Edit<ReleaseContext> {
  return {
    kinds,
    at,
    forward: keepIf(fits),
    backward: (_, place) => place.drop("2026-04-08 does not have this."),
  };
}

export const step: Step = {
  name: "new-members",
  edits: [
    { ...added(SHOPPING, "/policies"), direction: "response" },
    { ...added(["checkout", "cart", "catalog"], "/actions"), direction: "response" },
    { ...added(["checkout", "cart", "order"], "/line_items/*/item/unit_price"), direction: "response" },
    { ...added(["checkout", "cart"], "/links/*/id", isText), direction: "response" },
    added(SHOPPING, "/context/location", isText),
    added(SHOPPING, "/context/payment"),
    added(["order"], "/adjustments/*/line_items/*/measure"),
    added(["catalog"], [...under(MEDIA, "/name"), ...under(VARIANTS, "/seller/links/*/id")], isText),
    added(["catalog"], under(MEDIA, "/duration"), isCount),
    added(["catalog"], under(MEDIA, "/preview", "/sources")),
    added(["profile"], "/ucp/capabilities/dev.ucp.common.identity_linking/*/config/providers"),
    { at: "/ucp/map_order", direction: "response", forward: keepIf(isOrder) },
  ],
};

export const note: Note = {
  title: "New optional members",
  change:
    "New are `policies`, `actions`, an item's `unit_price`, an adjustment's `measure`, a link's `id`, a context's `location` and `payment`, identity `providers`, and more about media.",
  limits:
    "Going back, each is left out. `map_order` and `request_constraints` stay, because UCP defines them as safe to ignore. Going forward, a vendor's member with one of these names is left out, unless it is text or a count that fits.",
  claims: [
    {
      codes: ["field-added"],
      at: /\/(policies|actions|map_order|item\/unit_price|line_items\/\*\/measure|links\/\*\/id|context\/(location|payment)|config\/providers|media\/\*\/(name|duration|preview|sources))$/,
    },
  ],
  example: {
    operation: "search_catalog",
    direction: "request",
    newer: { query: "kettle", context: { location: "loc_7", language: "en" } },
  },
};
