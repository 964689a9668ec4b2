import { Stop } from "../live/sender.js";
import { type Agent, type Answer, isSuccess } from "./agent.js";

export const BUYER = { email: "buyer@example.com", first_name: "Test", last_name: "Buyer" };
const ADDRESS = {
  name: "Test Buyer",
  line_one: "1 Market Street",
  city: "San Francisco",
  state: "CA",
  postal_code: "94105",
  country: "US",
};
const INSTRUMENT = { type: "card", credential: { type: "spt", token: "success_token" } };
const DAY_MS = 86_400_000;

function idOf(created: Answer): string {
  const id = isSuccess(created) ? created.body.at("id").text : undefined;
  if (id === undefined) throw new Stop("No session could be made. Check --product and the bearer token.");
  return id;
}

/** Every request is valid without the errata, unless its step says what is wrong with it. */
export async function runFlows(agent: Agent, product: string, currency: string): Promise<void> {
  const { acpSecret, complete } = agent.sender.options;
  const body = { currency, capabilities: {}, line_items: [{ id: product }] };
  const create = (step: string, headers: Record<string, string | null> = {}, sent: object = body) =>
    agent.call(step, { verb: "create", body: sent, headers });

  await create("no token", { authorization: null });
  await create("wrong token", { authorization: `Bearer ${crypto.randomUUID()}` });
  const keyed = { "idempotency-key": crypto.randomUUID() };
  const id = idOf(await create("create", keyed));
  await create("create again", keyed);
  await create("changed body", keyed, { ...body, buyer: BUYER });
  await create("no key", { "idempotency-key": null });
  await create("bad version", { "api-version": null });
  await create("bad version", { "api-version": "1999-01-01" });
  await create("invalid", {}, { currency, capabilities: {} });
  await create("unknown item", {}, { ...body, line_items: [{ id: `absent-${crypto.randomUUID()}` }] });
  if (acpSecret) {
    await create("wrong signature", { signature: Buffer.alloc(32).toString("base64") });
    await create("old timestamp", { timestamp: new Date(Date.now() - DAY_MS).toISOString() });
  }
  await agent.call("no token", { verb: "get", id, headers: { authorization: null } });
  await agent.call("read", { verb: "get", id });
  await agent.call("unknown session", { verb: "get", id: `absent-${crypto.randomUUID()}` });
  await agent.call("update", { verb: "update", id, body: { buyer: BUYER } });
  if (isSuccess(await agent.call("cancel", { verb: "cancel", id })))
    await agent.call("late cancel", { verb: "cancel", id });
  if (complete) await purchase(agent, await create("purchase", {}, { ...body, buyer: BUYER }));
}

async function purchase(agent: Agent, created: Answer): Promise<void> {
  const id = idOf(created);
  let session = created.body;
  const isReady = (): boolean => session.at("status").text === "ready_for_payment";
  const update = async (body: object): Promise<void> => {
    const answer = await agent.call("purchase", { verb: "update", id, body });
    if (isSuccess(answer)) session = answer.body;
  };
  if (!isReady())
    await update({ fulfillment_details: { name: ADDRESS.name, email: BUYER.email, address: ADDRESS } });
  const [option] = session.at("fulfillment_options").items();
  if (!isReady() && option) {
    const item_ids = session
      .at("line_items")
      .items()
      .map((line) => line.at("id").value);
    await update({
      selected_fulfillment_options: [
        { type: option.at("type").value, option_id: option.at("id").value, item_ids },
      ],
    });
  }
  if (!isReady()) throw new Stop("The session did not become ready_for_payment, so nothing was bought.");
  const [handler] = session.at("capabilities", "payment", "handlers").items();
  const given: { handler_id?: unknown; type?: unknown; credential?: unknown } =
    agent.sender.options.instrument ?? INSTRUMENT;
  const { handler_id = handler?.at("id").value, type, credential } = given;
  const body = { payment_data: { handler_id, instrument: { type, credential } } };
  const call = { verb: "complete", id, body, headers: { "idempotency-key": crypto.randomUUID() } } as const;
  if (isSuccess(await agent.call("complete", call))) await agent.call("complete again", call);
}
