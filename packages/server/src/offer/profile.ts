import { isOfficial } from "@ucp/protocol/declarations/authority";
import { descendantsOf } from "@ucp/protocol/declarations/extends";
import {
  capabilityLinks,
  serviceLinks,
  serviceOfCapability,
} from "@ucp/protocol/declarations/official-links";
import { publicKeyOf } from "@ucp/wire/signatures/keys";
import type { Transport } from "../context.js";
import type { Declaration, LooseOptions } from "../options.js";
import type { Operation } from "./operations.js";
import type { Services } from "./services.js";
import type { Site } from "./site.js";

export type Entry = Omit<Declaration, "service"> & { version: string };

export interface Profile {
  ucp: {
    version: string;
    supported_versions?: Record<string, string>;
    services: Record<string, { version: string; transport: Transport; endpoint: string }[]>;
    capabilities: Record<string, Entry[]>;
    payment_handlers: Record<string, object[]>;
  };
  [member: string]: unknown;
}

export const parentsOf = (entry: Pick<Entry, "extends"> | undefined): string[] =>
  [entry?.extends ?? []].flat();

/** The profile in the release that the handlers are written for. */
export function profileOf(
  options: LooseOptions,
  services: Services,
  operations: readonly Operation[],
  site: Site,
): Profile {
  const { version } = services;
  const keys = options.keys?.map(publicKeyOf) ?? [];
  return {
    ucp: {
      version,
      services: serviceEntries(options, version, operations, site),
      capabilities: capabilityEntries(options, services, operations),
      payment_handlers: options.paymentHandlers ?? {},
    },
    ...(keys.length > 0 && { [version < "2026-08-25" ? "signing_keys" : "keys"]: keys }),
  };
}

function capabilityEntries(
  { extensions = [], declare = {} }: LooseOptions,
  services: Services,
  operations: readonly Operation[],
): Profile["ucp"]["capabilities"] {
  const roots = operations.filter((one) => one.capabilities.length === 1).map((one) => one.capability);
  const served = operations.map(({ capability }) => capability);
  const names = [...new Set([...served, ...extensions.map(({ name }) => name), ...Object.keys(declare)])];
  const entries = names.map((name): [string, Entry] => {
    const described = services.capabilities.find((one) => one.name === name);
    const { service: _, ...declared } = declare[name] ?? {};
    const version = declared.version ?? described?.version;
    const links = isOfficial(name) && described ? capabilityLinks(described, services.version) : {};
    const schema = declared.schema ?? links.schema ?? described?.schema;
    if (version === undefined || schema === undefined) {
      throw new TypeError(
        `Nothing says where "${name}" is published. Give its version, schema and extends in "declare", ` +
          'or pass the "services" that were generated with it.',
      );
    }
    // A cart adds a field to the checkout, and is a capability of its own all the same.
    const all = roots.includes(name)
      ? []
      : parentsOf({ extends: declared.extends ?? [...(described?.extends ?? [])] });
    const parents = all.filter((parent) => names.includes(parent));
    if (all.length > 0 && parents.length === 0) {
      throw new TypeError(`"${name}" extends ${all.join(" or ")}, which this business does not serve.`);
    }
    const named = parents.length > 1 ? parents : parents[0];
    return [name, { version, ...links, ...declared, schema, ...(named && { extends: named }) }];
  });
  return Object.fromEntries(entries.map(([name, entry]) => [name, [entry]]));
}

function serviceEntries(
  { declare }: LooseOptions,
  release: string,
  operations: readonly Operation[],
  { origin, paths }: Site,
): Profile["ucp"]["services"] {
  const services: Profile["ucp"]["services"] = {};
  for (const operation of operations) {
    const declared = declare?.[operation.capability];
    const name = declared?.service ?? serviceOfCapability(operation.capability);
    const version = isOfficial(name) ? release : (declared?.version ?? release);
    for (const transport of ["rest", "mcp"] as const) {
      const entries = services[name] ?? [];
      const path = operation[transport] && paths[transport];
      if (path === undefined || entries.some((entry) => entry.transport === transport)) continue;
      const links = isOfficial(name) && serviceLinks(name, transport, release);
      services[name] = [...entries, { version, transport, endpoint: origin + path, ...links }];
    }
  }
  return services;
}

/** Points UCP's own entries in a converted profile at the documents of the release that it is now in. */
export function withLinksOf({ version, capabilities: described }: Services, profile: Profile): Profile {
  const relinked = <Item>(registry: Record<string, Item[]>, linksOf: (name: string, item: Item) => object) =>
    Object.fromEntries(
      Object.entries(registry).map(([name, items]) => [
        name,
        items.map((item) => (isOfficial(name) ? { ...item, ...linksOf(name, item) } : item)),
      ]),
    );
  const services = relinked(profile.ucp.services, (name, { transport }) =>
    serviceLinks(name, transport, version),
  );
  const capabilities = relinked(profile.ucp.capabilities, (name) => {
    const own = described.find((one) => one.name === name);
    return own ? capabilityLinks(own, version) : {};
  });
  return { ...profile, ucp: { ...profile.ucp, services, capabilities } };
}

/** What a response declares: the operation's capabilities, and the active extensions that lead to them. */
export function relevantTo(
  roots: readonly string[],
  active: Record<string, Entry[]>,
): Record<string, object[]> {
  const entries = Object.entries(active);
  const relevant = descendantsOf(roots, new Map(entries.map(([name, [entry]]) => [name, parentsOf(entry)])));
  return Object.fromEntries(
    entries.flatMap(([name, [entry]]) => (relevant.has(name) ? [[name, [{ version: entry?.version }]]] : [])),
  );
}
