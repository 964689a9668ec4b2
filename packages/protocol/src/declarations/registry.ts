import type { Node } from "../json/node.js";

export const REGISTRIES = ["services", "capabilities", "payment_handlers"] as const;

export type Registry = (typeof REGISTRIES)[number];

/** One entry of a profile's or a response's services, capabilities or payment handlers. */
export interface Entity {
  readonly registry: Registry;
  readonly name: string;
  readonly entry: Node;
}

/** A registry maps names to arrays of entries. In 2026-01-11 it maps them to one, or lists named ones. */
export function entitiesOf(document: Node, registries: readonly Registry[] = REGISTRIES): Entity[] {
  return registries.flatMap((registry) =>
    document
      .at("ucp", registry)
      .children()
      .flatMap((child) => {
        const name = typeof child.key === "string" ? child.key : child.at("name").text;
        const entries = Array.isArray(child.value) ? child.items() : [child];
        return name === undefined ? [] : entries.map((entry) => ({ registry, name, entry }));
      }),
  );
}

export function capabilitiesOf(document: Node): Entity[] {
  return entitiesOf(document, ["capabilities"]);
}

/** The entries of a document's payment handlers. 2026-01-11 lists them under `payment`. */
export function declarationsOf(document: Node): Node[] {
  const registered = entitiesOf(document, ["payment_handlers"]).map(({ entry }) => entry);
  return [...registered, ...document.at("payment", "handlers").items()];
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

/** Only a business is called at an endpoint. */
export function hasEndpoint(profile: Node): boolean {
  const services = entitiesOf(profile, ["services"]).flatMap(({ entry }) => [entry, ...entry.members()]);
  return services.some((service) => service.at("endpoint").exists);
}
