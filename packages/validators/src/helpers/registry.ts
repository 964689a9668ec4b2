import type { Node } from "./node.js";

export interface Declaration {
  readonly name: string;
  readonly entry: Node;
}

/** The capabilities of a profile or response. 2026-01-11 lists them; later releases key them by name. */
export function capabilitiesOf(document: Node): Declaration[] {
  const registry = document.at("ucp", "capabilities");
  const listed = registry.items().flatMap((entry) => {
    const name = entry.at("name").text;
    return name === undefined ? [] : [{ name, entry }];
  });
  const keyed = registry
    .members()
    .flatMap((entries) => entries.items().map((entry) => ({ name: String(entries.key), entry })));
  return [...listed, ...keyed];
}

/** The payment handlers that a document advertises, by id, or `undefined` if it has no place for them. */
export function handlersOf(document: Node): Map<unknown, Node> | undefined {
  const registry = document.at("ucp", "payment_handlers");
  const list = document.at("payment", "handlers");
  if (!registry.exists && !list.exists) return undefined;
  const handlers = registry.exists ? registry.members().flatMap((entries) => entries.items()) : list.items();
  return new Map(handlers.map((handler) => [handler.at("id").value, handler]));
}

/** A checkout's instruments. In 2026-01-11 the completing request has its one in `payment_data`. */
export function instrumentsOf(checkout: Node): Node[] {
  const single = checkout.at("payment_data");
  return [...checkout.at("payment", "instruments").items(), ...(single.exists ? [single] : [])];
}
