import { RELEASES } from "@ucp/protocol/versions/releases";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";

test("one Ajv holds every release", async () => {
  const ajv = new Ajv2020({ strictTypes: false });
  for (const release of RELEASES) {
    const { addAjvSchemas } = await import(`@ucp/validators/${release}`);
    const schemas = addAjvSchemas(ajv);
    expect(schemas.CheckoutResponse).toEqual({ $ref: `ucp/${release}/CheckoutResponse` });
    const request = { line_items: [{ item: { id: "a" }, quantity: 1 }] };
    // The first release also requires a currency and a payment.
    expect(ajv.validate(schemas.CheckoutCreateRequest, request)).toBe(release !== "2026-01-11");
  }
});
