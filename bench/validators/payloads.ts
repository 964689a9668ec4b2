import type { Json, JsonObject } from "@ucp/core";
import { recordedExchanges } from "../../conformance/support/recorded-traffic.js";
import { casesOf, readVectors } from "../../conformance/support/vectors.js";

export const RELEASE = "2026-04-08";

function totals(amount: number): Json {
  return [
    { type: "subtotal", amount },
    { type: "total", amount },
  ];
}

/** A valid checkout response with fulfillment and a discount. */
export function checkoutOf(lineCount: number): JsonObject {
  const ids = Array.from({ length: lineCount }, (_, index) => `li_${index}`);
  const declared = [{ version: RELEASE }];
  return {
    ucp: {
      version: RELEASE,
      capabilities: {
        "dev.ucp.shopping.checkout": declared,
        "dev.ucp.shopping.fulfillment": declared,
        "dev.ucp.shopping.discount": declared,
      },
      payment_handlers: { "com.example.wallet": [{ id: "wallet", version: RELEASE }] },
    },
    id: "chk_1",
    status: "incomplete",
    currency: "EUR",
    line_items: ids.map((id, index) => ({
      id,
      item: { id: `sku_${index}`, title: `Linen napkin, colour ${index}`, price: 450 },
      quantity: 2,
      totals: totals(900),
    })),
    totals: totals(900 * lineCount),
    links: [{ type: "terms_of_service", url: "https://shop.example/terms" }],
    fulfillment: { methods: [{ id: "post", type: "shipping", line_item_ids: ids }] },
    discounts: { codes: ["WELCOME"], applied: [] },
  };
}

export interface Workload {
  readonly origin: string;
  readonly valid: Json[];
  readonly invalid: Json[];
}

/** The vectors' checkout responses and their invalid mutants, or without `UCP_CORPUS` a checkout of our own. */
export function checkoutWorkload(): Workload {
  if (!process.env.UCP_CORPUS) {
    const own = checkoutOf(3);
    const changes: JsonObject[] = [{ id: 1 }, { status: "open" }, { links: [{}] }];
    const invalid = changes.map((change) => ({ ...own, ...change }));
    return { origin: "our own checkout (set UCP_CORPUS for the vectors)", valid: [own], invalid };
  }
  const cases = readVectors(RELEASE)
    .filter(({ schemas, direction }) => direction === "response" && schemas[0]?.endsWith("/checkout.json"))
    .flatMap(casesOf);
  return {
    origin: "the vectors",
    valid: cases.filter((one) => !one.mutant && one.validWithFormats).map(({ payload }) => payload),
    invalid: cases.filter((one) => !one.validWithFormats).map(({ payload }) => payload),
  };
}

/** The checkouts that an outside merchant sent over REST, MCP and A2A. They have no verdicts. */
export function recordedCheckouts(): Json[] {
  const found: Json[] = [];
  for (const { response } of process.env.UCP_CORPUS ? recordedExchanges() : []) {
    if (!response.headers.get("content-type")?.includes("json")) continue;
    JSON.parse(response.body, (_, value) => {
      if (value?.ucp && value.line_items && value.status) found.push(value);
      return value;
    });
  }
  return found;
}
