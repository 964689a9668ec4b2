import type { ProfileSchemaBusinessProfile } from "@ucp/types/2026-04-08";

const gift = { version: "2026-04-08", spec: "https://example.com/g", schema: "https://example.com/g.json" };
const ucp = { version: "2026-04-08", services: {}, payment_handlers: {} };

export const mapOfArrays: ProfileSchemaBusinessProfile = {
  ucp: {
    ...ucp,
    capabilities: {
      "com.example.gift": [
        { ...gift, extends: ["com.example.a", "com.example.b"] },
        { ...gift, extends: "com.example.a" },
      ],
    },
  },
};

// @ts-expect-error Only the first release listed capabilities in a flat array.
export const flatArray: ProfileSchemaBusinessProfile = { ucp: { ...ucp, capabilities: [gift] } };
