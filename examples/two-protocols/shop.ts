import { type AcpBusiness, withAcp } from "@ucp/server/acp";
import { createShop } from "../merchant/shop.js";

const HANDLERS = "https://shop.example/handlers/test";

/** The merchant example's shop, with not one handler changed. */
export function createTwoProtocolShop(url: string, apiKeys: ReadonlyMap<string, string>): AcpBusiness {
  return withAcp(createShop({ url }), {
    authenticate(token) {
      const id = apiKeys.get(token);
      return id === undefined ? undefined : { id };
    },
    paymentHandlers: [
      {
        id: "test",
        name: "example.shop.test_cards",
        version: "2026-08-25",
        psp: "none",
        requires_delegate_payment: true,
        requires_pci_compliance: false,
        spec: HANDLERS,
        config_schema: `${HANDLERS}/config.json`,
        instrument_schemas: [`${HANDLERS}/instrument.json`],
        config: {},
      },
    ],
  });
}
