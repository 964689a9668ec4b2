import { entitiesOf } from "../declarations/registry.js";
import type { Node } from "../json/node.js";

export interface SharedTransport {
  /** `dev.ucp.shopping` */
  readonly service: string;
  /** `rest`, `mcp`, `a2a` or `embedded` */
  readonly transport: string;
  readonly version?: string;
  /** The business's. An embedded transport has none. */
  readonly endpoint?: string;
}

/** In 2026-01-11 a service has one entry, with a member for each transport. */
function transportsOf(profile: Node): SharedTransport[] {
  return entitiesOf(profile, ["services"]).flatMap(({ name, entry }) => {
    const version = entry.at("version").text;
    const listed = (transport: string, holder: Node): SharedTransport => {
      const endpoint = holder.at("endpoint").text;
      return { service: name, transport, ...(version && { version }), ...(endpoint && { endpoint }) };
    };
    const stated = entry.at("transport").text;
    if (stated !== undefined) return listed(stated, entry);
    return ["rest", "mcp", "a2a", "embedded"].flatMap((one) =>
      entry.at(one).exists ? listed(one, entry.at(one)) : [],
    );
  });
}

export function sharedTransports(platform: Node, business: Node): SharedTransport[] {
  const keyOf = ({ service, transport, version }: SharedTransport) =>
    JSON.stringify([service, transport, version]);
  const spoken = new Set(transportsOf(platform).map(keyOf));
  return transportsOf(business).filter((one) => spoken.has(keyOf(one)));
}
