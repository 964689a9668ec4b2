import type { Path } from "@ucp/protocol/json/issue";
import { isObject, type JsonObject, jsonEqual } from "@ucp/protocol/json/value";
import {
  defined,
  listIn,
  loseOthers,
  type Note,
  objectIn,
  objectsIn,
  onObject,
  type Place,
  type Step,
} from "./acp-step.js";
import { acpAddress } from "./addresses.js";

const TYPES = ["shipping", "pickup", "digital", "local_delivery"];
const SHIPPING = {
  carrier: "carrier",
  earliest_fulfillment_time: "earliest_delivery_time",
  latest_fulfillment_time: "latest_delivery_time",
};
const METHOD = ["id", "type", "line_item_ids", "destinations", "selected_destination_id", "groups"];

interface Found {
  details?: JsonObject;
  readonly options: JsonObject[];
  readonly selected: JsonObject[];
}

export const step: Step = {
  name: "delivery-offers",
  edits: [
    {
      at: "",
      kinds: ["checkout"],
      backward: onObject(({ fulfillment, ...checkout }, place) => {
        if (!isObject(fulfillment)) return checkout;
        loseOthers(fulfillment, ["methods"], place, "fulfillment");
        const found: Found = { options: [], selected: [] };
        for (const [index, method] of objectsIn(fulfillment.methods).entries()) {
          addMethod(method, found, place, ["fulfillment", "methods", index]);
        }
        return defined({
          ...checkout,
          fulfillment_details: found.details,
          fulfillment_options: found.options,
          selected_fulfillment_options: found.selected.length > 0 ? found.selected : undefined,
        });
      }),
    },
  ],
};

function addMethod(method: JsonObject, found: Found, place: Place, at: Path): undefined {
  const type = String(method.type);
  if (!TYPES.includes(type)) return place.lose("ACP has no such type of fulfillment.", ...at);
  loseOthers(method, METHOD, place, ...at);
  let location: JsonObject | undefined;
  for (const [index, destination] of objectsIn(method.destinations).entries()) {
    const here = [...at, "destinations", index];
    if (destination.id !== method.selected_destination_id)
      place.lose("ACP shows only the selected place.", ...here);
    else if (type === "pickup") location = locationOf(destination, place, here);
    else {
      const address = acpAddress(destination, ["id", "type", "phone_number"], place, ...here);
      const details = defined({
        name: address.name || undefined,
        phone_number: destination.phone_number,
        address,
      });
      found.details ??= details;
      if (!jsonEqual(found.details, details))
        place.refuse("ACP would show one address, and the goods go to two.", ...here);
    }
  }
  if (type === "pickup" && !location) return place.lose("ACP offers pickup only at a known store.", ...at);
  for (const [index, group] of objectsIn(method.groups).entries()) {
    const here = [...at, "groups", index];
    loseOthers(group, ["id", "line_item_ids", "options", "selected_option_id"], place, ...here);
    for (const [position, given] of objectsIn(group.options).entries()) {
      const there = [...here, "options", position];
      const option = defined({ type, ...optionOf(given, type, place, there), location });
      const namesakes = found.options.filter(({ id }) => id === option.id);
      if (namesakes.some((one) => jsonEqual(one, option))) continue;
      if (namesakes.length > 0)
        place.lose("Another option has this id, and ACP cannot say which lines each is for.", ...there);
      found.options.push(option);
    }
    if (typeof group.selected_option_id === "string") {
      found.selected.push({
        type,
        option_id: group.selected_option_id,
        item_ids: listIn(group.line_item_ids),
      });
    }
  }
}

function locationOf(store: JsonObject, place: Place, at: Path): JsonObject {
  loseOthers(store, ["id", "type", "name", "address"], place, ...at);
  const { name = "" } = store;
  const address = objectIn(store.address);
  const postal = acpAddress(address, ["phone_number"], place, ...at, "address");
  return defined({ name, address: { ...postal, name: postal.name || name }, phone: address.phone_number });
}

function optionOf(option: JsonObject, type: string, place: Place, at: Path): JsonObject {
  const renamed = Object.entries(type === "shipping" ? SHIPPING : {}) as [string, string][];
  loseOthers(option, ["id", "title", "description", "totals", ...renamed.map(([ucp]) => ucp)], place, ...at);
  const description = objectIn(option.description);
  loseOthers(description, ["plain"], place, ...at, "description");
  return defined({
    id: option.id,
    title: option.title,
    description: description.plain,
    ...Object.fromEntries(renamed.map(([ucp, acp]) => [acp, option[ucp]])),
    totals: option.totals,
  });
}

export const note: Note = {
  maps:
    "The options of all groups become `fulfillment_options`, with each group's choice in `selected_fulfillment_options`. " +
    "The selected address is `fulfillment_details`, and the selected store is a pickup's `location`.",
  lossy:
    "`available_methods`, places that are not selected, pickup with no store, other types of method, and HTML or Markdown descriptions",
  cannot: "A checkout that ships to two addresses. An agent cannot choose among stores.",
};
