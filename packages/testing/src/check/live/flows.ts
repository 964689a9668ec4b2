import { isUnserved } from "../checks/responses.js";
import { BUYER, linesOf, tryCart, tryCheckout } from "./basket-flow.js";
import { browse, type Item } from "./catalog-flow.js";
import { openMcp } from "./mcp-flow.js";
import type { Variant } from "./platform-profile.js";
import { tryIdentities, tryMistakes } from "./probes.js";
import { purchase } from "./purchase-flow.js";
import { Stop } from "./sender.js";
import { hasEnded, idIn, isUsableId, type Session } from "./session.js";

/** Runs every flow on one endpoint, and cancels what it opened however that ends. */
export async function runFlows(
  session: Session,
  others: readonly Session[],
  urlOf: ((variant: Variant) => string) | undefined,
): Promise<void> {
  try {
    await (session.setting.business.release < "2026-04-08" ? glance(session) : walk(session, urlOf));
  } finally {
    await tidy(session, others);
  }
}

async function walk(session: Session, urlOf: ((variant: Variant) => string) | undefined): Promise<void> {
  const { options, traffic } = session.setting;
  if (session.transport === "mcp") await openMcp(session);
  const earlier = traffic.calls.length;
  const listed = await browse(session);
  const { product } = options;
  // The user may have named a product because the others must be left alone.
  const items: Item[] = product
    ? [listed.find(({ id }) => id === product) ?? { id: product, quantity: 1 }]
    : listed;
  let item: Item | undefined;
  if (session.offers("create_checkout")) item = await tryCheckout(session, items);
  else traffic.skip("checkout", "The business offers no checkout.");
  if (session.offers("create_cart")) await tryCart(session, item ? [item] : items);
  else traffic.skip("cart", "The business offers no cart.");
  if (item) await tryMistakes(session, item);
  const worked = traffic.calls
    .slice(earlier)
    .filter(({ outcome, id }) => outcome === "result" && id === undefined);
  const sound = worked.find(({ operation }) => operation === "create_checkout") ?? worked[0];
  if (sound) await tryIdentities(session, sound.operation, sound.input.value, urlOf);
  if (item && options.complete) await purchase(session, item);
}

/** The January releases have no flows, only enough calls to see a response. */
async function glance(session: Session): Promise<void> {
  const { options, traffic, business } = session.setting;
  traffic.notes.add(
    `${business.release} has no flows: only its profile and, with --product, one checkout are judged.`,
  );
  if (!options.product || !session.offers("create_checkout") || session.transport !== "rest") return;
  const body = {
    line_items: linesOf({ id: options.product, quantity: 1 }),
    buyer: BUYER,
    currency: "USD",
    payment: {},
  };
  const created = await session.call("create_checkout", { body });
  const id = idIn(created);
  if (id) await session.call("get_checkout", { id });
  else
    session.skip(
      "checkout",
      `${session.whyBlocked(created)} This release requires a Request-Signature, which the check does not make.`,
    );
}

/** What one transport cannot cancel, another may. */
async function tidy(session: Session, others: readonly Session[]): Promise<void> {
  const { sender, traffic } = session.setting;
  sender.isTidying = true;
  try {
    // Newest first, so that a checkout goes before the cart that it was made from.
    for (const [id, { operation, profileUrl }] of [...session.open]
      .reverse()
      .filter(([one]) => isUsableId(one))) {
      for (const one of [session, ...others]) {
        const call = await one.call(operation, {
          id,
          profileUrl,
          probe: profileUrl === undefined && one === session ? undefined : "elsewhere",
        });
        if (isUnserved(call)) continue;
        const isGone = call.code === "not_found" || call.status === 404;
        if (isGone || hasEnded(call)) session.open.delete(id);
        break;
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
    traffic.cutShort(thrown.message);
  } finally {
    sender.isTidying = false;
  }
  if (session.open.size > 0)
    traffic.notes.add(
      `${session.label}: These could not be canceled: ${[...session.open.keys()].join(", ")}.`,
    );
}
