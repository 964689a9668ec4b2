import { getMember, type JsonObject } from "@ucp/protocol/json/value";
import { defined, loseOthers, objectIn, objectsIn, type Place } from "./acp-step.js";
import { acpAddress } from "./addresses.js";

const TYPES = ["shipping", "pickup", "digital"];
const TRACKING = ["carrier", "tracking_number", "tracking_url"];
const FAILURES = { failed_attempt: "in_transit", undeliverable: "failed", returned_to_sender: "failed" };

const linesOf = (owner: JsonObject): JsonObject[] =>
  objectsIn(owner.line_items).map(({ id, quantity }) => defined({ id, quantity }));

/** UCP lists what is expected and what has happened apart, and ACP nests the second in the first. */
export function fulfillmentsOf(fulfillment: JsonObject, place: Place): JsonObject[] {
  loseOthers(fulfillment, ["expectations", "events"], place, "fulfillment");
  const all = objectsIn(fulfillment.expectations).map((expectation, index) => {
    const at = ["fulfillment", "expectations", index];
    loseOthers(expectation, ["id", "line_items", "method_type", "destination", "description"], place, ...at);
    const type = TYPES.find((one) => one === expectation.method_type);
    if (!type) place.lose("ACP has no such type, so this is sent as shipping.", ...at, "method_type");
    const destination = objectIn(expectation.destination);
    return defined({
      id: expectation.id,
      type: type ?? "shipping",
      status: "pending",
      line_items: linesOf(expectation),
      destination:
        Object.keys(destination).length > 0
          ? acpAddress(destination, [], place, ...at, "destination")
          : undefined,
      description: expectation.description,
    });
  });
  const timeOf = ({ occurred_at }: JsonObject): number => Date.parse(String(occurred_at));
  const events = [...objectsIn(fulfillment.events).entries()].sort(([, a], [, b]) => timeOf(a) - timeOf(b));
  for (const [index, event] of events) {
    const at = ["fulfillment", "events", index];
    loseOthers(event, ["id", "type", "occurred_at", "description", "line_items", ...TRACKING], place, ...at);
    const ids = linesOf(event).map(({ id }) => id);
    const owners = all.filter((one) => linesOf(one).some(({ id }) => ids.includes(id)));
    if (owners.length === 0) {
      place.lose("No expectation has these lines, so they are taken to be shipped.", ...at);
      owners.push(defined({ id: event.id, type: "shipping", line_items: linesOf(event) }));
      all.push(...owners);
    }
    for (const owner of owners) {
      const { id, type = "", occurred_at, description } = event;
      const isPartial = linesOf(owner).some((line) => !ids.includes(line.id));
      if (isPartial) place.lose("ACP's event is about a whole fulfillment.", ...at, "line_items");
      if (event.tracking_number && owner.tracking_number && event.tracking_number !== owner.tracking_number) {
        place.lose("This takes the place of an earlier tracking number.", ...at, "tracking_number");
      }
      Object.assign(owner, defined(Object.fromEntries(TRACKING.map((name) => [name, event[name]]))), {
        status: getMember<string>(FAILURES, String(type)) ?? type,
        events: [...objectsIn(owner.events), defined({ id, type, occurred_at, description })],
      });
    }
  }
  return all;
}
