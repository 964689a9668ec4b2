import type { Call } from "../traffic/call.js";
import type { Item } from "./catalog-flow.js";
import { idIn, madeUpId, type Session } from "./session.js";

export const BUYER = { email: "ucpc-check@example.com", first_name: "Conformance", last_name: "Check" };
const MOST_ITEMS_TRIED = 3;

export const linesOf = ({ id, quantity }: Item, times = 1): object[] => [
  { item: { id }, quantity: quantity * times },
];

/** The line of an earlier response, with another quantity. */
function changedLines(item: Item, times: number, { payload }: Call): object[] {
  const [line] = payload.at("line_items").items();
  return [
    {
      id: line?.at("id").text,
      item: { id: line?.at("item", "id").text ?? item.id },
      quantity: item.quantity * times,
    },
  ];
}

/** Opens a cart or a checkout with the first item that the business sells. */
async function open(session: Session, resource: "cart" | "checkout", items: readonly Item[]) {
  let reason = "No product was found. Name one with --product.";
  for (const item of items.slice(0, MOST_ITEMS_TRIED)) {
    const created = await session.call(`create_${resource}`, { body: { line_items: linesOf(item) } });
    const id = idIn(created);
    if (id) return { id, item, created };
    reason = session.whyBlocked(created);
    if (created.outcome === "denied" || created.outcome === "crash") break;
  }
  session.skip(resource, reason);
  return undefined;
}

/** Takes a checkout through its life, short of paying. It gives the item that could be bought. */
export async function tryCheckout(session: Session, items: readonly Item[]): Promise<Item | undefined> {
  const opened = await open(session, "checkout", items);
  if (!opened) return undefined;
  const { id, item, created } = opened;
  const { key } = created;
  await session.call("create_checkout", { key, body: created.input.value });
  await session.call("create_checkout", { key, body: { line_items: linesOf(item, 2) } });
  await session.call("get_checkout", { id });
  const update = { line_items: changedLines(item, 2, created), buyer: BUYER };
  const updated = await session.call("update_checkout", { id, body: update });
  await session.call("get_checkout", { id });
  await session.call("update_checkout", { id, key: updated.key, body: update });
  const other = items.find((one) => one.id !== item.id);
  if (other)
    await session.call("update_checkout", { id, body: { line_items: linesOf(other), buyer: BUYER } });
  if (session.setting.active.includes("dev.ucp.shopping.discount")) {
    const body = {
      line_items: linesOf(item),
      buyer: BUYER,
      discounts: { codes: [madeUpId().toUpperCase()] },
    };
    await session.call("update_checkout", { id, body, probe: "unknown-code" });
  }
  const canceled = await session.call("cancel_checkout", { id });
  if (session.open.has(id)) return item;
  await session.call("cancel_checkout", { id, key: canceled.key });
  await session.call("get_checkout", { id });
  await session.call("cancel_checkout", { id });
  await session.call("update_checkout", { id, body: { line_items: linesOf(item, 3) } });
  return item;
}

export async function tryCart(session: Session, items: readonly Item[]): Promise<void> {
  const opened = await open(session, "cart", items);
  if (!opened) return;
  const { id, item, created } = opened;
  await session.call("create_cart", { key: created.key, body: created.input.value });
  const body = { line_items: changedLines(item, 2, created) };
  // One release's schema wants the id in the body too, where its MCP page forbids it.
  const wantsId = session.setting.business.release < "2026-08-25";
  const first = await session.call("update_cart", {
    id,
    body: wantsId && session.transport === "rest" ? { id, ...body } : body,
  });
  if (first.outcome === "refusal" && wantsId && session.transport === "mcp") {
    session.setting.traffic.calls.pop();
    await session.call("update_cart", { id, body: { id, ...body } });
  }
  await session.call("get_cart", { id });
  await session.call("get_cart", { id: madeUpId(), probe: "unknown-id" });
  await session.call("cancel_cart", { id });
  if (!session.open.has(id)) await session.call("get_cart", { id });
  if (!session.offers("create_checkout")) return;

  const cartId = idIn(await session.call("create_cart", { body: { line_items: linesOf(item, 2) } }));
  if (!cartId) return;
  // These lines differ from the cart's, which must win.
  const conversion = { cart_id: cartId, line_items: linesOf(item) };
  if (idIn(await session.call("create_checkout", { body: conversion })))
    await session.call("create_checkout", { body: conversion });
}
