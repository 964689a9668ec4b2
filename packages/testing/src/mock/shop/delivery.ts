import { quote } from "@ucp/protocol/json/issue";
import type * as Ucp from "@ucp/types/2026-08-25";
import type { Line } from "./basket.js";
import { error, warning } from "./messages.js";
import { type CheckoutInput, FULFILLMENT, type Message, type Visit } from "./types.js";

const METHOD = "$.fulfillment.methods[0]";
const UNDELIVERABLE_COUNTRY = "AQ";

const ADDRESS = {
  street_address: "12 Alder Street",
  address_locality: "Portland",
  address_region: "OR",
  postal_code: "97205",
  address_country: "US",
};
const STORE = { id: "store", type: "business_location", name: "The Tea Shop", address: ADDRESS } as const;

const OPTIONS = {
  shipping: [
    { id: "standard", title: "Standard shipping", amount: 500 },
    { id: "express", title: "Express shipping", amount: 1500 },
  ],
  pickup: [{ id: "counter", title: "Pickup at the counter", amount: 0 }],
} as const;

type Address = Ucp.PostalAddress & { id: string; type: "shipping_address" };

/** The one fulfillment method of a checkout. */
export interface Delivery {
  readonly type: keyof typeof OPTIONS;
  readonly destinations: readonly (Address | typeof STORE)[];
  readonly destination: Address | typeof STORE | undefined;
  readonly option: (typeof OPTIONS)[keyof typeof OPTIONS][number];
  readonly messages: readonly Message[];
  /** Set if the platform selected a destination that is not listed. */
  readonly rejection: Message | undefined;
}

/** Takes the first method that was asked for. The only destination and the cheapest option need no selecting. */
export function chooseDelivery(input: CheckoutInput, visit: Visit, before?: Delivery): Delivery | undefined {
  const [method, ...others] = visit.capabilities.has(FULFILLMENT) ? (input.fulfillment?.methods ?? []) : [];
  if (!method) return undefined;
  const messages: Message[] = [];
  const changed = (content: string, path: string) =>
    messages.push(warning("fulfillment_changed", content, path));
  const asked = method.type ?? before?.type ?? "shipping";
  const type = asked === "pickup" ? asked : "shipping";
  if (asked !== type)
    changed(`This shop has shipping and pickup, and not ${quote(asked)}.`, `${METHOD}.type`);
  if (others.length > 0) changed("This shop uses one method for all items.", METHOD);

  const addresses = (method.destinations as Partial<Address>[] | undefined)?.map(
    (address, index): Address => ({
      ...address,
      id: address.id ?? `address_${index + 1}`,
      type: "shipping_address",
    }),
  );
  const listed =
    type === "pickup" ? [STORE] : (addresses ?? (before?.type === type ? before.destinations : []));
  const destinations = [...new Map(listed.map((one) => [one.id, one])).values()];
  const selected =
    method.selected_destination_id ?? (destinations.length === 1 ? destinations[0]?.id : undefined);
  const destination = destinations.find(({ id }) => id === selected);
  const unknown = error(
    "invalid",
    `No destination has the id ${quote(selected)}.`,
    `${METHOD}.selected_destination_id`,
  );

  const [cheapest] = OPTIONS[type];
  const optionId = method.groups?.[0]?.selected_option_id ?? cheapest.id;
  const option = OPTIONS[type].find(({ id }) => id === optionId) ?? cheapest;
  if (option.id !== optionId)
    changed(`There is no option ${quote(optionId)}, so ${option.id} is selected.`, METHOD);
  const rejection = selected === undefined || destination ? undefined : unknown;
  return { type, destinations, destination, option, messages, rejection };
}

export function addressOf({ destination }: Delivery): Ucp.PostalAddress | undefined {
  if (destination?.type !== "shipping_address") return destination?.address;
  const { id: _, type: __, ...address } = destination;
  return address;
}

/** What stands between these lines and an order. */
export function deliveryProblem(
  lines: readonly Line[],
  delivery: Delivery | undefined,
  visit: Visit,
): Message | undefined {
  if (lines.every(({ offer }) => offer.isDigital)) return undefined;
  if (!visit.capabilities.has(FULFILLMENT)) {
    return error("missing", "The buyer must give an address in the shop.", undefined, "requires_buyer_input");
  }
  if (!delivery?.destination) {
    const content = "Give an address to ship to, or choose pickup.";
    return delivery?.rejection ?? error("missing", content, `${METHOD}.selected_destination_id`);
  }
  const path = `${METHOD}.destinations[${delivery.destinations.indexOf(delivery.destination)}].address_country`;
  const country = addressOf(delivery)?.address_country;
  if (!country) return error("missing", "The address needs a country.", path);
  if (country === UNDELIVERABLE_COUNTRY)
    return error("address_undeliverable", "This shop does not ship there.", path);
  return undefined;
}

export function fulfillmentOf(
  lines: readonly Line[],
  delivery: Delivery | undefined,
): Ucp.FulfillmentResponse | undefined {
  const physical = lines.filter(({ offer }) => !offer.isDigital);
  if (!delivery && physical.length === 0) return undefined;
  // A digital item is sent by post as well, if the platform asks.
  const line_item_ids = (physical.length > 0 ? physical : lines).map(({ id }) => id);
  const { type = "shipping", destinations = [], destination, option } = delivery ?? {};
  const options = OPTIONS[type].map(({ id, title, amount }) => ({
    id,
    title,
    totals: [{ type: "total", amount }],
  }));
  const method = {
    id: "method_1",
    type,
    line_item_ids,
    destinations,
    selected_destination_id: destination?.id,
    groups: [{ id: "group_1", line_item_ids, options, selected_option_id: destination && option?.id }],
  };
  const available_methods = Object.keys(OPTIONS).map((one) => ({ type: one, line_item_ids }));
  return { methods: [method as Ucp.FulfillmentMethodResponse], available_methods };
}
