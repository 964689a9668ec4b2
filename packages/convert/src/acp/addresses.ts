import type { Path } from "@ucp/protocol/json/issue";
import type { Json, JsonObject } from "@ucp/protocol/json/value";
import { defined, loseOthers, type Note, only, onObject, type Place, type Step } from "./acp-step.js";

/** UCP's members and ACP's, beside the name. */
export const ADDRESS_MEMBERS: Readonly<Record<string, string>> = {
  street_address: "line_one",
  extended_address: "line_two",
  address_locality: "city",
  address_region: "state",
  postal_code: "postal_code",
  address_country: "country",
};

function splitName(name: Json | undefined, place: Place, ...below: Path): JsonObject {
  const words = typeof name === "string" ? name.split(/\s+/).filter(Boolean) : [];
  if (words.length > 2) place.lose("The last word is taken for the family name.", ...below);
  const last = words.length > 1 ? words.pop() : undefined;
  return defined({ first_name: words.join(" ") || undefined, last_name: last });
}

export function nameIn({ first_name, last_name }: JsonObject): string {
  return [first_name, last_name].filter(Boolean).join(" ");
}

/** `carried` names the members that the caller puts elsewhere. */
export function acpAddress(
  address: JsonObject,
  carried: readonly string[],
  place: Place,
  ...below: Path
): JsonObject {
  loseOthers(
    address,
    [...Object.keys(ADDRESS_MEMBERS), "first_name", "last_name", ...carried],
    place,
    ...below,
  );
  const result: JsonObject = { name: nameIn(address) };
  for (const [ucp, acp] of Object.entries(ADDRESS_MEMBERS)) {
    if (address[ucp] !== undefined || acp !== "line_two") result[acp] = address[ucp] ?? "";
  }
  return result;
}

export const addresses: Step = {
  name: "addresses",
  edits: [
    {
      at: ["/fulfillment_details/address", "/payment_data/billing_address"],
      forward: onObject((address, place) => {
        loseOthers(address, [...Object.values(ADDRESS_MEMBERS), "name"], place);
        const members = Object.entries(ADDRESS_MEMBERS).map(([ucp, acp]) => [ucp, address[acp] || undefined]);
        return { ...splitName(address.name, place, "name"), ...defined(Object.fromEntries(members)) };
      }),
    },
  ],
};

export const addressesNote: Note = {
  maps: "The members in the table below. ACP requires most of them, so an empty one stands for one that is absent.",
  lossy: "`company`. A `name` is split before its last word, which is a guess if it has three or more.",
};

const BUYER = ["first_name", "last_name", "email", "phone_number"];
// UCP takes any text for an email address, and ACP only a well-formed one.
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([a-z\d]+(-+[a-z\d]+)*\.)+[a-z\d]+(-+[a-z\d]+)*$/i;

export const buyer: Step = {
  name: "buyer",
  edits: [
    {
      at: "/buyer",
      forward: onObject(({ full_name, ...given }, place) => {
        const kept = only(given, BUYER, place);
        if (!nameIn(kept)) return { ...splitName(full_name, place, "full_name"), ...kept };
        if (full_name !== undefined && full_name !== nameIn(kept))
          place.lose("The first and last names are used.", "full_name");
        return kept;
      }),
      backward: onObject((given, place) =>
        EMAIL.test(String(given.email))
          ? only(given, BUYER, place)
          : place.drop("ACP has no buyer without an email address."),
      ),
    },
  ],
};

export const buyerNote: Note = {
  maps: "Names, `email` and `phone_number`. `full_name` is split if it stands alone.",
  lossy:
    "ACP's account, company, loyalty and tax members; UCP's `consent`; a buyer with no valid email address",
};
