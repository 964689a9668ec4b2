import { checkoutResponse } from "@ucp/validators/2026-04-08";
import { embedded, mcp, rest } from "@ucp/validators/2026-04-08/services";
import { fulfillment } from "@ucp/validators/2026-08-25";
import { expect, test } from "vitest";

test.each(Object.entries({ checkoutResponse, rest, mcp, embedded }))(
  "%s refuses an extension of another release at once",
  (_, extensible) => {
    expect(() => extensible.with(fulfillment)).toThrow(
      /fulfillment is for 2026-08-25, but .* is for 2026-04-08/,
    );
  },
);
