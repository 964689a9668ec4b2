import { authorityFault, isOfficial } from "@ucp/protocol/declarations/authority";
import { capabilitiesOf, entitiesOf } from "@ucp/protocol/declarations/registry";
import { RELEASES } from "@ucp/protocol/versions/releases";
import type { Jwk } from "@ucp/wire/signatures/keys";
import type { Bindings } from "../traffic/bindings.js";
import type { Profile } from "../traffic/profile.js";

/** The profiles that the check presents. All but the first are there to be told apart from it. */
export type Variant = "full" | "no-extensions" | "nothing-shared" | "unsupported-version";

const ORDER = "dev.ucp.shopping.order";
// It has no operations, so a platform with nothing else can call none.
const UNRELATED = "dev.ucp.common.identity_linking";
const UNHEARD_OF_VERSION = "2099-01-01";

/** A platform that speaks all that the business does, but for AP2, which would bind it to sign mandates. */
export function platformProfile(
  business: Profile,
  bindings: Bindings,
  variant: Variant,
  { key, webhookUrl }: { key: Jwk; webhookUrl: string },
): object {
  const { release, document } = business;
  const version = variant === "unsupported-version" ? UNHEARD_OF_VERSION : release;
  const spec = `https://ucp.dev/${release}/specification/overview`;
  const official = (name: string): object => ({ version, spec, schema: bindings.capability(name)?.schema });
  const mirrored = capabilitiesOf(document).flatMap(({ name, entry }): [string, object][] => {
    const parents = entry.at("extends").value;
    if (name.endsWith(".ap2_mandate") || (parents && variant === "no-extensions")) return [];
    const schema = entry.at("schema").text;
    if (isOfficial(name) ? !bindings.capability(name) : !schema || authorityFault(name, schema)) return [];
    const place = isOfficial(name) ? official(name) : { schema, spec: entry.at("spec").text ?? schema };
    const config = name === ORDER ? { webhook_url: webhookUrl } : undefined;
    return [[name, { ...place, version: entry.at("version").text ?? version, extends: parents, config }]];
  });
  const capabilities =
    variant === "nothing-shared" ? [[UNRELATED, official(UNRELATED)] as [string, object]] : mirrored;
  const keys = { [release < "2026-08-25" ? "signing_keys" : "keys"]: [key] };
  if (release === RELEASES[0]) {
    const named = capabilities.map(([name, entry]) => ({ name, ...entry }));
    return { ucp: { version, services: {}, capabilities: named }, ...keys };
  }
  const services = business.transports
    .filter(({ transport }) => transport === "rest" || transport === "mcp")
    .map(({ service, transport }): [string, object] => {
      const file = transport === "rest" ? "rest.openapi.json" : "mcp.openrpc.json";
      const schema = `https://ucp.dev/${release}/services/${service.split(".").at(-1)}/${file}`;
      return isOfficial(service) ? [service, { version, transport, spec, schema }] : ["", {}];
    });
  const handlers = entitiesOf(document, ["payment_handlers"]).flatMap(
    ({ name, entry }): [string, object][] => {
      const [id, own, page, schema] = ["id", "version", "spec", "schema"].map((one) => entry.at(one).text);
      return id && own && schema && !authorityFault(name, schema)
        ? [[name, { id, version: own, spec: page ?? schema, schema }]]
        : [];
    },
  );
  const registries = {
    services: registryOf(services),
    capabilities: registryOf(capabilities),
    payment_handlers: registryOf(handlers),
  };
  return { ucp: { version, ...registries }, ...keys };
}

function registryOf(entries: readonly [name: string, entry: object][]): Record<string, object[]> {
  const named = entries.filter(([name]) => name !== "");
  return Object.fromEntries(
    named.map(([name]) => [name, named.filter(([one]) => one === name).map(([, entry]) => entry)]),
  );
}
