import { isOfficial } from "./authority.js";

const SITE = "https://ucp.dev";

/** Each capability's page in the specification: in 2026-04-08, and from 2026-08-25 if it moved. */
const PAGES: Readonly<Record<string, readonly string[]>> = {
  "shopping.checkout": ["checkout", "shopping/checkout"],
  "shopping.cart": ["cart", "shopping/cart"],
  "shopping.order": ["order", "shopping/order"],
  "shopping.catalog.search": ["catalog/search", "shopping/catalog/search"],
  "shopping.catalog.lookup": ["catalog/lookup", "shopping/catalog/lookup"],
  "shopping.discount": ["discount"],
  "shopping.fulfillment": ["fulfillment"],
  "shopping.buyer_consent": ["buyer-consent"],
  "shopping.permalink": ["permalink"],
  "shopping.ap2_mandate": ["ap2-mandates"],
  "common.identity_linking": ["identity-linking", "common/identity-linking"],
  "common.loyalty": ["loyalty"],
  "common.payment.ap2_mandate": ["ap2-mandates"],
  "common.payment.authentication": ["payment/authentication"],
  "common.payment.split_payments": ["payment/split-payments"],
  "common.payment.terms": ["payment-terms"],
};

export interface Links {
  spec?: string;
  schema?: string;
}

/** Where a release publishes one of UCP's own capabilities. `schema` is its `$id`, which may lack the date. */
export function capabilityLinks({ name, schema }: { name: string; schema?: string }, release: string): Links {
  const page = PAGES[name.slice("dev.ucp.".length)]?.at(release < "2026-08-25" ? 0 : -1) ?? "overview";
  return {
    spec: `${SITE}/${release}/specification/${page}`,
    ...(schema && { schema: schema.replace(`${SITE}/schemas/`, `${SITE}/${release}/schemas/`) }),
  };
}

/** Where a release publishes one of UCP's own services, such as `dev.ucp.shopping`. */
export function serviceLinks(name: string, transport: "rest" | "mcp", release: string): Links {
  const document = `${transport}.${transport === "rest" ? "openapi" : "openrpc"}.json`;
  return {
    spec: `${SITE}/${release}/specification/overview`,
    schema: `${SITE}/${release}/services/${name.slice("dev.ucp.".length)}/${document}`,
  };
}

/** A capability is named `{reverse-domain}.{service}.{capability}`, and UCP's own may have dots in the last. */
export function serviceOfCapability(name: string): string {
  const labels = name.split(".");
  return labels.slice(0, isOfficial(name) ? 3 : Math.max(2, labels.length - 1)).join(".");
}
