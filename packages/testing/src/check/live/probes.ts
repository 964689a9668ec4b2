import { linesOf } from "./basket-flow.js";
import type { Item } from "./catalog-flow.js";
import type { Variant } from "./platform-profile.js";
import { madeUpId, type Session } from "./session.js";

/** Requests that must get an error. None can harm a business that takes it by mistake. */
export async function tryMistakes(session: Session, item: Item): Promise<void> {
  const create = (body: unknown) => session.call("create_checkout", { body });
  await create({});
  await create({ line_items: linesOf(item, 0) });
  await create({ line_items: [{ quantity: 1 }] });
  if (session.transport === "rest") await session.call("create_checkout", { text: '{"line_items": [' });
  await session.call("create_checkout", {
    body: { line_items: linesOf({ ...item, id: madeUpId() }) },
    probe: "unknown-item",
  });
  await session.call("get_checkout", { id: madeUpId(), probe: "unknown-id" });
  await session.call("update_checkout", {
    id: madeUpId(),
    body: { line_items: linesOf(item) },
    probe: "unknown-id",
  });
  await session.call("cancel_checkout", { id: madeUpId(), probe: "unknown-id" });
  if (session.offers("get_order")) await session.call("get_order", { id: madeUpId(), probe: "unknown-id" });
}

/** Repeats a request that is known to work, as other platforms and with other signatures. */
export async function tryIdentities(
  session: Session,
  operation: string,
  body: unknown,
  urlOf: ((variant: Variant) => string) | undefined,
): Promise<void> {
  const { own, options } = session.setting;
  await session.call(operation, { body, profileUrl: null });
  if (own || options.signingKey) {
    const signed = await session.call(operation, { body, probe: "own-signature" });
    // With another credential beside it, a business may rightly ignore the signature.
    const isAlone = Object.keys(options.headers ?? {}).length === 0;
    if (signed.outcome === "result" && isAlone)
      await session.call(operation, { body, probe: "bad-signature" });
  }
  if (!own || !urlOf) return;
  await session.call(operation, { body, profileUrl: own.urlOf("absent"), probe: "unreachable-profile" });
  await session.call(operation, {
    body,
    profileUrl: own.urlOf("malformed", "<html>"),
    probe: "malformed-profile",
  });
  for (const probe of ["unsupported-version", "nothing-shared"] as const) {
    await session.call(operation, { body, profileUrl: urlOf(probe), probe });
  }
  await session.call(operation, { body, profileUrl: urlOf("no-extensions") });
}
