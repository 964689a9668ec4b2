import { quote } from "@ucp/protocol/json/issue";
import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import { alreadyNewer } from "../fits.js";
import { without } from "../members.js";
import { type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const POSTAL = [
  "street_address",
  "extended_address",
  "address_locality",
  "address_region",
  "address_country",
  "postal_code",
];
const TEXTS = [...POSTAL, "first_name", "last_name", "phone_number", "id"];
const BUSINESS_LISTS = "In 2026-08-25 only the business lists pickup locations.";

const typeUnder = (method: Json | undefined): string =>
  method === "pickup" ? "business_location" : "shipping_address";

/** Why a destination is not of the one type that its method now allows. */
function misfit(destination: JsonObject, type: string): string | undefined {
  const { name, address } = destination;
  if (destination.type !== undefined && destination.type !== type) {
    return `Its own type, ${quote(destination.type)}, is in the place of "${type}".`;
  }
  if (type === "business_location") {
    if (typeof name !== "string") return "A pickup location now needs a name.";
    return address === undefined || isAddress(address) ? undefined : "Its address is not a postal address.";
  }
  const isStore = name !== undefined && (!isAddress(destination) || !hasPostalMember(destination));
  return isStore ? "A shipping method can no longer go to a retail location." : undefined;
}

function isAddress(value: Json): boolean {
  return (
    isObject(value) && TEXTS.every((name) => value[name] === undefined || typeof value[name] === "string")
  );
}

function hasPostalMember(value: Json): boolean {
  return isObject(value) && POSTAL.some((name) => value[name] !== undefined);
}

function addTypes(method: JsonObject, place: Place): Outcome {
  if (!Array.isArray(method.destinations)) return;
  const type = typeUnder(method.type);
  const destinations = method.destinations.map((destination, index) => {
    if (!isObject(destination)) return destination;
    const reason = misfit(destination, type);
    if (reason) place.refuse(reason, "destinations", index);
    else if (destination.type === type) place.lose(alreadyNewer, "destinations", index, "type");
    return { type, ...destination };
  });
  return { ...method, destinations };
}

function forwardRequest(method: JsonObject, place: Place): Outcome {
  const { type, destinations } = method;
  if (!Array.isArray(destinations)) return;
  if (type === "pickup") {
    const isByName = destinations.some((one) => isObject(one) && one.id === undefined);
    if (isByName && typeof method.selected_destination_id !== "string") {
      return place.refuse(`${BUSINESS_LISTS} Choose one with selected_destination_id.`, "destinations");
    }
    return withoutDestinations(method, place);
  }
  if (type === undefined && !destinations.some(hasPostalMember)) {
    return place.refuse("A method with destinations now needs a type, and these do not show which.", "type");
  }
  for (const [index, destination] of destinations.entries()) {
    const reason = isObject(destination) && misfit(destination, "shipping_address");
    if (reason) place.refuse(reason, "destinations", index);
  }
  if (type !== undefined) return;
  place.lose('The method had no type. It is now "shipping", since it has postal addresses.', "destinations");
  return { type: "shipping", ...method };
}

function withoutDestinations(method: JsonObject, place: Place): JsonObject {
  place.lose(BUSINESS_LISTS, "destinations");
  return without(method, "destinations");
}

export const step: Step = {
  name: "destinations",
  edits: [
    { at: "/fulfillment/methods/*", kinds: ["checkout"], direction: "response", forward: onObject(addTypes) },
    {
      at: "/fulfillment/methods/*/destinations/*",
      kinds: ["checkout"],
      direction: "response",
      backward: onObject(({ type: _, ...destination }) => destination),
    },
    {
      at: "/fulfillment/methods/*",
      kinds: ["checkout"],
      direction: "request",
      forward: onObject(forwardRequest),
      backward: onObject((method, place) =>
        method.type === "pickup" && method.destinations !== undefined
          ? withoutDestinations(method, place)
          : undefined,
      ),
    },
  ],
};

export const note: Note = {
  title: "Fulfillment destinations",
  change:
    "Each destination in a response has a `type`. A platform writes only shipping addresses, under a method that states its `type`, and picks a store with `selected_destination_id`.",
  limits:
    "A request's pickup locations are left out. Refused: a store chosen only by name, a store with no name, and a store under a shipping method. Going back, a store is written as 2026-04-08's prose has it, although that release's published schema refuses every store.",
  claims: [
    {
      codes: [
        "field-added",
        "field-removed",
        "required-field-added",
        "required-field-removed",
        "variant-removed",
        "constraint-loosened",
      ],
      at: /^(\/fulfillment\/methods\/\*)?\/destinations(\/\*(\/(type|name|address|\w+_address|address_\w+|postal_code|\w+_name|phone_number))?)?$/,
    },
    { codes: ["field-required"], at: /^(\/fulfillment\/methods\/\*)?\/type$/ },
  ],
  example: {
    operation: "get_checkout",
    direction: "response",
    older: {
      fulfillment: { methods: [{ type: "pickup", destinations: [{ id: "loc_7", name: "Harbour Road" }] }] },
    },
  },
};
