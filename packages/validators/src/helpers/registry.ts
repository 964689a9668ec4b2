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

/** The entries of a document's payment handlers. 2026-01-11 lists them under `payment`. */
export function declarationsOf(document: Node): Node[] {
  const registry = document.at("ucp", "payment_handlers").members();
  return [...registry.flatMap((entries) => entries.items()), ...document.at("payment", "handlers").items()];
}

/** The payment handlers that a document advertises, by id, or `undefined` if it has no place for them. */
export function handlersOf(document: Node): Map<unknown, Node> | undefined {
  if (!document.at("ucp", "payment_handlers").exists && !document.at("payment", "handlers").exists)
    return undefined;
  return new Map(declarationsOf(document).map((handler) => [handler.at("id").value, handler]));
}

/** A checkout's instruments. In 2026-01-11 the completing request has its one in `payment_data`. */
export function instrumentsOf(checkout: Node): Node[] {
  const single = checkout.at("payment_data");
  return [...checkout.at("payment", "instruments").items(), ...(single.exists ? [single] : [])];
}
