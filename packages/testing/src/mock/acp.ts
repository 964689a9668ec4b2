import { type Business, ProtocolError } from "@ucp/server";
import { withAcp } from "@ucp/server/acp";
import { ACP_KEY, ACP_SECRET } from "./acp-names.js";
import type { MockOptions } from "./options.js";
import { PAYMENT_HANDLERS } from "./shop/payment.js";
import { STOREFRONT } from "./shop/types.js";

const paymentHandlers = Object.entries(PAYMENT_HANDLERS).flatMap(([name, handlers]) =>
  handlers.map(({ id, version }) => ({
    id,
    name,
    version,
    psp: "mock",
    requires_delegate_payment: false,
    requires_pci_compliance: false,
    spec: `${STOREFRONT}/payment`,
    config_schema: `${STOREFRONT}/payment/config.json`,
    instrument_schemas: [`${STOREFRONT}/payment/card.json`],
    config: {},
  })),
);

/** The mock's business as an ACP agent sees it. Its order events are ACP's. */
export function acpBusiness(business: Business, { strict }: MockOptions): Business {
  const seller = withAcp(business, {
    authenticate(token) {
      if (token === ACP_KEY) return { id: "agent" };
      throw new ProtocolError("unauthorized", `The mock's API key is ${ACP_KEY}.`);
    },
    paymentHandlers,
    ...(strict && { signature: ACP_SECRET }),
  });
  const announced = new Set<string>();
  return {
    ...seller,
    async sendOrderEvent(order, { url, ...retries }) {
      if (url === undefined) {
        const message = "An ACP agent has no profile to name a webhook. Pass --webhook-url.";
        return { ok: false, id: "", attempts: 0, code: "not_subscribed", message };
      }
      const type = announced.has(order.id) ? "order_update" : "order_create";
      announced.add(order.id);
      return seller.sendAcpOrderEvent(order, { ...retries, url, type, secret: ACP_SECRET });
    },
  };
}
