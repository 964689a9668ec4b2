import type { Release } from "@ucp/protocol/versions/releases";

/** Each page's path before 2026-08-25, and from it on. */
const PAGES = {
  overview: ["overview", "overview"],
  signatures: ["signatures", "signatures"],
  checkout: ["checkout", "shopping/checkout"],
  "checkout-rest": ["checkout-rest", "shopping/checkout/rest"],
  "checkout-mcp": ["checkout-mcp", "shopping/checkout/mcp"],
  cart: ["cart", "shopping/cart"],
  "cart-rest": ["cart-rest", "shopping/cart/rest"],
  search: ["catalog/search", "shopping/catalog/search"],
  lookup: ["catalog/lookup", "shopping/catalog/lookup"],
  order: ["order", "shopping/order"],
  discount: ["discount", "discount"],
  reference: ["reference", "reference"],
} as const;

const ACP_PAGE =
  "https://github.com/agentic-commerce-protocol/agentic-commerce-protocol/blob/main/rfcs/rfc.agentic_checkout.md";

export type Page = "acp" | keyof typeof PAGES | `${keyof typeof PAGES}#${string}`;

export function pageUrl(page: Page, release: Release): string {
  if (page === "acp") return ACP_PAGE;
  const [name, anchor] = page.split("#") as [keyof typeof PAGES, string?];
  const path = PAGES[name][release < "2026-08-25" ? 0 : 1];
  return `https://ucp.dev/${release}/specification/${path}/${anchor ? `#${anchor}` : ""}`;
}
