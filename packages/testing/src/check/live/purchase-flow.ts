import { setTimeout as sleep } from "node:timers/promises";
import { toUpdateRequest } from "@ucp/convert";
import { declarationsOf } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import { answerOf, type Call, messagesOf } from "../traffic/call.js";
import { BUYER, linesOf } from "./basket-flow.js";
import type { Item } from "./catalog-flow.js";
import { idIn, isUsableId, type Session } from "./session.js";

const ADDRESS = {
  street_address: "1 Example Street",
  address_locality: "Springfield",
  address_region: "IL",
  postal_code: "62701",
  address_country: "US",
  first_name: BUYER.first_name,
  last_name: BUYER.last_name,
};
const MOST_STEPS = 4;
const POLL_MS = 500;
const WEBHOOK_WAIT_MS = 2000;

const statusOf = ({ payload }: Call): string | undefined => payload.at("status").text;

/** Places an order, and reads it back. */
export async function purchase(session: Session, item: Item): Promise<void> {
  let checkout = await session.call("create_checkout", { body: { line_items: linesOf(item), buyer: BUYER } });
  const id = idIn(checkout);
  if (!id) return session.skip("purchase", session.whyBlocked(checkout));
  for (let step = 0; step < MOST_STEPS && statusOf(checkout) === "incomplete"; step++) {
    const body = withChoices(session, checkout);
    if (!body) break;
    const next = await session.call("update_checkout", { id, body });
    if (next.outcome !== "result") break;
    checkout = next;
  }
  if (statusOf(checkout) === "requires_escalation")
    return session.skip("purchase", "The checkout needs the buyer, so it was not completed.");
  const body = { payment: { instruments: [instrumentFor(session, checkout)] } };
  const completion = await session.call("complete_checkout", { id, body });
  checkout = completion;
  for (let step = 0; step < MOST_STEPS && statusOf(checkout) === "complete_in_progress"; step++) {
    await sleep(POLL_MS);
    checkout = await session.call("get_checkout", { id });
  }
  if (statusOf(checkout) !== "completed") {
    const code =
      messagesOf(checkout, "error")[0]?.at("code").text ?? statusOf(checkout) ?? answerOf(checkout);
    return session.skip(
      "purchase",
      `The checkout did not complete (${code}). Try --instrument or --product.`,
    );
  }
  await session.call("complete_checkout", { id, body, key: completion.key });
  await session.call("get_checkout", { id });
  await session.call("cancel_checkout", { id });
  const orderId = checkout.payload.at("order", "id").text;
  session.setting.traffic.notes.add(
    `${session.label}: The order ${orderId ?? `of checkout ${id}`} was placed.`,
  );
  if (isUsableId(orderId) && session.offers("get_order")) {
    await session.call("get_order", { id: orderId });
    await session.call("get_order", { id: orderId, probe: "anonymous" });
    await awaitWebhook(session, checkout, orderId);
  }
  await session.call("update_checkout", { id, body: { line_items: linesOf(item, 2), buyer: BUYER } });
}

/** The update that gives an address and takes the first of each choice, or nothing if none is left. */
function withChoices(session: Session, { payload, responseIssues }: Call): object | undefined {
  const update = toUpdateRequest(payload.value);
  if (
    !update.ok ||
    responseIssues.length > 0 ||
    !session.setting.active.includes("dev.ucp.shopping.fulfillment")
  )
    return undefined;
  const request = new Node(update.value);
  const shown = payload.at("fulfillment", "methods").items();
  const lineIds = payload
    .at("line_items")
    .items()
    .map((line) => line.at("id").value);
  const firstIdIn = (list: Node | undefined): unknown => list?.items()[0]?.at("id").value;
  const methods = request
    .at("fulfillment", "methods")
    .items()
    .map((method, index) => {
      const destination = firstIdIn(shown[index]?.at("destinations"));
      const groups = shown[index]
        ?.at("groups")
        .items()
        .map((group) => ({
          id: group.at("id").value,
          selected_option_id: group.at("selected_option_id").value ?? firstIdIn(group.at("options")),
        }));
      return {
        ...(method.value as object),
        ...(destination === undefined
          ? { destinations: [ADDRESS] }
          : { selected_destination_id: method.at("selected_destination_id").value ?? destination }),
        ...(groups?.length && { groups }),
      };
    });
  if (
    JSON.stringify(methods) === JSON.stringify(request.at("fulfillment", "methods").value) &&
    methods.length > 0
  )
    return undefined;
  const fresh = { type: "shipping", line_item_ids: lineIds, destinations: [ADDRESS] };
  return { ...(update.value as object), fulfillment: { methods: methods.length > 0 ? methods : [fresh] } };
}

function instrumentFor({ setting }: Session, { payload }: Call): object {
  const [handler] = [...declarationsOf(payload), ...declarationsOf(setting.business.document)];
  return {
    id: "ucpc-instrument",
    handler_id: handler?.at("id").text ?? "",
    type: handler?.at("available_instruments").items()[0]?.at("type").text ?? "card",
    credential: { type: "token", token: "success_token" },
    selected: true,
    ...setting.options.instrument,
  };
}

async function awaitWebhook(
  { setting: { own, traffic } }: Session,
  completed: Call,
  orderId: string,
): Promise<void> {
  if (!own) return;
  const hasCome = (): boolean =>
    own.webhooks.some(({ request }) => request.body?.includes(JSON.stringify(orderId)));
  // One wait in vain is enough to know.
  const isHopeless = traffic.awaited.length > 0 && own.webhooks.length === 0;
  const deadline = Date.now() + (isHopeless ? 0 : WEBHOOK_WAIT_MS);
  while (!hasCome() && Date.now() < deadline) await sleep(10);
  traffic.awaited.push(completed);
}
