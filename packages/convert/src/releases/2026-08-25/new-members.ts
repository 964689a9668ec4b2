import { isObject } from "@ucp/protocol/json/value";
import type { Edit } from "../../mapping/step.js";
import { type Fits, integer, listOf, mapOf, matching, objectOf, text, webAddress } from "../fits.js";
import { PRODUCTS, VARIANTS } from "../kinds.js";
import { under } from "../members.js";
import type { Change, Note, ReleaseContext, Step } from "../release-step.js";
import { NEWER_NAME } from "./names.js";

const MEDIA = under([...PRODUCTS, ...VARIANTS], "/media/*");
const SHOPPING = ["checkout", "cart", "catalog", "order"];

const name = matching(NEWER_NAME);
const count = integer(1);
const description: Fits = (value) => mapOf(text, text)(value) && Object.keys(value as object).length > 0;
const policy = objectOf({ type: name, description }, { applies_to: listOf(text), url: webAddress });
const actions = mapOf(name, listOf(objectOf({ id: matching(/./) }, { config: isObject }), 1));
const unit = { unit: matching(/^(?!C62$)/), display_text: text };
const measure = objectOf({ ...unit, value: integer(-Number.MAX_SAFE_INTEGER) }, { scale: integer(0, 15) });
const size = objectOf({ ...unit, value: count }, { scale: integer(0, 15) });
const unitPrice = objectOf({
  amount: integer(0),
  currency: matching(/^[A-Z]{3}$/),
  measure: size,
  reference: size,
});
const file = objectOf(
  { url: webAddress },
  { width: count, height: count, filesize: count, mime_type: text, format: text },
);
const provider = objectOf({ type: text, auth_url: webAddress }, { required_claims: listOf(text) });

const keepIf =
  (fits: Fits): Change =>
  (value, place) =>
    fits(value) ? undefined : place.drop("2026-08-25 has given this name another form.");

/** An older payload may have a member of the same name already. It goes forward only if it `fits`. */
function added(kinds: string[], at: Edit["at"], fits: Fits): Edit<ReleaseContext> {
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
    { ...added(SHOPPING, "/policies", listOf(policy)), direction: "response" },
    { ...added(["checkout", "cart", "catalog"], "/actions", actions), direction: "response" },
    {
      ...added(["checkout", "cart", "order"], "/line_items/*/item/unit_price", unitPrice),
      direction: "response",
    },
    { ...added(["checkout", "cart"], "/links/*/id", text), direction: "response" },
    added(SHOPPING, "/context/location", text),
    added(SHOPPING, "/context/payment", listOf(objectOf({ handler: name }, { types: listOf(text) }))),
    added(["order"], "/adjustments/*/line_items/*/measure", measure),
    added(["catalog"], [...under(MEDIA, "/name"), ...under(VARIANTS, "/seller/links/*/id")], text),
    added(["catalog"], under(MEDIA, "/duration"), count),
    added(["catalog"], under(MEDIA, "/preview"), file),
    added(["catalog"], under(MEDIA, "/sources"), listOf(file)),
    added(
      ["profile"],
      "/ucp/capabilities/dev.ucp.common.identity_linking/*/config/providers",
      mapOf(name, listOf(provider)),
    ),
    { at: "/ucp/map_order", direction: "response", forward: keepIf(mapOf(text, listOf(text))) },
  ],
};

export const note: Note = {
  title: "New optional members",
  change:
    "New are `policies`, `actions`, an item's `unit_price`, an adjustment's `measure`, a link's `id`, a context's `location` and `payment`, identity `providers`, and more about media.",
  limits:
    "Going back, each is left out. `map_order` and `request_constraints` stay, because UCP defines them as safe to ignore. Going forward, a member that has one of these names already is kept only if it has the new form.",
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
