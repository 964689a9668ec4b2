import type { Json, JsonObject } from "@ucp/protocol/json/value";
import {
  defined,
  FULFILLMENT,
  listIn,
  type Note,
  objectIn,
  objectsIn,
  onObject,
  type Place,
  type Step,
} from "./acp-step.js";
import { nameIn } from "./addresses.js";

/** UCP selects a destination by its id, and ACP's one address has none. */
const ADDRESS_ID = "acp_address";

export const step: Step = {
  name: "delivery-choices",
  edits: [
    {
      at: "/fulfillment_groups/*",
      forward: (_, place) =>
        place.refuse("Lines cannot be sent to places of their own. Use fulfillment_details."),
    },
    {
      at: "",
      forward: onObject((given, place) => {
        const {
          fulfillment_details,
          selected_fulfillment_options,
          fulfillment_groups: _,
          ...request
        } = given;
        const details = objectIn(fulfillment_details);
        const { unchanged, extensions } = place.context;
        const present = objectIn(unchanged?.fulfillment);
        const before = objectsIn(present.methods);
        let methods = withSelections(before, objectsIn(selected_fulfillment_options), place);
        const address =
          details.address && defined({ ...objectIn(details.address), phone_number: details.phone_number });
        if (!address)
          loseDetails(details, ["name", "phone_number"], "UCP keeps this only with an address.", place);
        else if (extensions?.has(FULFILLMENT)) {
          if (details.name !== nameIn(address))
            loseDetails(details, ["name"], "The address's name is used.", place);
          methods = withAddress(methods, address, unchanged);
        } else {
          place.lose(
            "The business has no fulfillment extension, so it gets only the region.",
            "fulfillment_details",
          );
          const { address_country, address_region, postal_code } = address;
          const region = defined({ address_country, address_region, postal_code });
          request.context = { ...objectIn(request.context ?? unchanged?.context), ...region };
        }
        const known = objectIn(request.buyer).email ?? objectIn(unchanged?.buyer).email;
        if (known === undefined && details.email !== undefined) request.buyer = { email: details.email };
        else if (known !== details.email)
          loseDetails(details, ["email"], "The buyer's email address is used.", place);
        return methods === before ? request : { ...request, fulfillment: { ...present, methods } };
      }),
    },
  ],
};

function loseDetails(details: JsonObject, names: string[], reason: string, place: Place): void {
  for (const name of names) if (details[name] !== undefined) place.lose(reason, "fulfillment_details", name);
}

function withAddress(
  methods: JsonObject[],
  address: JsonObject,
  unchanged: JsonObject | undefined,
): JsonObject[] {
  const chosen = {
    destinations: [{ type: "shipping_address", id: ADDRESS_ID, ...address }],
    selected_destination_id: ADDRESS_ID,
  };
  if (methods.some(({ type }) => type === "shipping")) {
    return methods.map((method) => (method.type === "shipping" ? { ...method, ...chosen } : method));
  }
  const taken = methods.flatMap(({ line_item_ids }) => listIn(line_item_ids));
  const free = objectsIn(unchanged?.line_items).flatMap(({ id }) =>
    id === undefined || taken.includes(id) ? [] : id,
  );
  return [...methods, { type: "shipping", ...(unchanged && { line_item_ids: free }), ...chosen }];
}

/** Each selection goes to the groups that offer its option for one of its lines. */
function withSelections(methods: JsonObject[], selections: JsonObject[], place: Place): JsonObject[] {
  if (selections.length === 0) return methods;
  const { source } = place.context;
  const groups = objectsIn(objectIn(source?.fulfillment).methods).flatMap(({ id: method, groups }) =>
    objectsIn(groups).map((group) => ({ group, key: keyOf(method, group.id) })),
  );
  const chosen = new Map<string, Json>();
  for (const [index, { option_id: option = null, item_ids }] of selections.entries()) {
    const at = ["selected_fulfillment_options", index] as const;
    const named = listIn(item_ids);
    // ACP's schema says that these are the ids of lines, and its examples send those of items.
    const lines = objectsIn(source?.line_items)
      .filter(
        ({ id = null, item }) =>
          named.length === 0 || named.includes(id) || named.includes(objectIn(item).id ?? null),
      )
      .map(({ id }) => id);
    const offering = groups.filter(
      ({ group }) =>
        objectsIn(group.options).some(({ id }) => id === option) &&
        listIn(group.line_item_ids).some((id) => lines.includes(id)),
    );
    if (offering.length === 0)
      place.refuse("The session does not offer this option for these items.", ...at, "option_id");
    for (const { group, key } of offering) {
      if ((chosen.get(key) ?? option) !== option)
        place.refuse("These items travel with others that have another option.", ...at);
      else if (!listIn(group.line_item_ids).every((id) => lines.includes(id))) {
        place.lose("The option also applies to the items that travel with these.", ...at, "item_ids");
      }
      chosen.set(key, option);
    }
  }
  return methods.map((method) => {
    const edited = objectsIn(method.groups).map((group) =>
      defined({
        ...group,
        selected_option_id: chosen.get(keyOf(method.id, group.id)) ?? group.selected_option_id,
      }),
    );
    return edited.length > 0 ? { ...method, groups: edited } : method;
  });
}

const keyOf = (method: Json | undefined, group: Json | undefined): string => JSON.stringify([method, group]);

export const note: Note = {
  maps:
    `The address becomes the selected destination of the shipping method, under the id \`${ADDRESS_ID}\`. Its \`email\` is the ` +
    "buyer's, if there is no other. A selection goes to the groups that offer the option, by the ids of lines or of items.",
  lossy:
    "A second name or email address. Without the fulfillment extension, all but the region, which goes to `context`.",
  cannot: "`fulfillment_groups`; an option that is not offered; two options for lines of one group",
};
