import {
  childOf,
  type Document,
  declarationOf,
  declaredName,
  definitionsAt,
  flatten,
  isObject,
  type JsonObject,
  keyOf,
  type Lookup,
  rootOf,
  type Schema,
  type Site,
  valueAt,
} from "@ucp/core";

const REGISTRIES = ["services", "capabilities", "payment_handlers"];
const PROFILE_MEMBERS = new Set(["$schema", "ucp", "keys", "signing_keys", "payment"]);

/** One entry of a profile's services, capabilities or payment handlers. */
export interface Entity {
  readonly registry: string;
  readonly name: string;
  readonly site: Site;
  readonly entry: JsonObject;
}

/** A response has a `ucp` member too, but it has a resource's fields beside it. */
export function isProfile({ kind, value }: Document): boolean {
  if (kind !== "data" || !isObject(value) || !isObject(value.ucp)) return false;
  const { ucp } = value;
  if (!REGISTRIES.some((registry) => registry in ucp)) return false;
  const members = Object.keys(value);
  return (
    members.every((member) => PROFILE_MEMBERS.has(member)) ||
    ("services" in ucp && !members.includes("id") && !members.includes("messages"))
  );
}

/** A registry is a map of arrays. In the first release it was a map of entries, or an array of named ones. */
export function entitiesOf(profile: Document): Entity[] {
  return REGISTRIES.flatMap((registry) => {
    const holder = childOf(rootOf(profile), "ucp", registry);
    const listed = valueAt(holder);
    if (typeof listed !== "object" || listed === null) return [];
    return Object.entries(listed).flatMap(([key, value]) => {
      const site = childOf(holder, key);
      const sites = Array.isArray(value) ? value.map((_, index) => childOf(site, index)) : [site];
      return sites.flatMap((one) => {
        const entry = valueAt(one);
        if (!isObject(entry)) return [];
        return [{ registry, name: Array.isArray(listed) ? String(entry.name) : key, site: one, entry }];
      });
    });
  });
}

/** Later versions of the protocol bind services and payment handlers to their hosts too. */
const LAST_TO_BIND_ONLY_CAPABILITIES = "2026-04-08";

/** The entries whose `schema` URL must have authority over their name. */
export function boundEntitiesOf(profile: Document): Entity[] {
  const bindsAll = (declarationOf(profile.value)?.version ?? "") > LAST_TO_BIND_ONLY_CAPABILITIES;
  return entitiesOf(profile).filter(({ registry }) => bindsAll || registry === "capabilities");
}

/** A release's profile schema is the one document that requires `ucp` and nothing else. */
export function profileSchemaIn(documents: readonly Document[], lookup: Lookup): Site | undefined {
  const requiresOnlyUcp = (schema: Schema): boolean => {
    const { required, anyOf, oneOf } = flatten(schema, lookup) || {};
    return required ? required.join() === "ucp" : ((anyOf ?? oneOf)?.every(requiresOnlyUcp) ?? false);
  };
  return documents
    .filter((document) => document.kind === "schema" && declaredName(document) === undefined)
    .map(rootOf)
    .find((site) => requiresOnlyUcp(lookup(keyOf(site))));
}

/** The variants of a profile schema, the one that the profile seems to be first. Only a business has endpoints. */
export function variantsFor(profile: Document, schema: Site): Site[] {
  const variant = (party: string): Site[] =>
    definitionsAt(schema).filter(({ pointer }) => pointer.startsWith(`/$defs/${party}_`));
  const isBusiness = entitiesOf(profile).some(({ entry }) => "endpoint" in entry);
  const variants = isBusiness ? variant("business") : [...variant("platform"), ...variant("business")];
  return variants.length > 0 ? variants : [schema];
}
