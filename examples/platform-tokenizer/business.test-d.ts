import { expectTypeOf } from "vitest";
import { completeRequest, response } from "./business.js";

const request = completeRequest.parse({});
for (const instrument of completeRequest.instruments(request, "platform_wallet")) {
  expectTypeOf(instrument.type).toEqualTypeOf<"card">();
  expectTypeOf(instrument.handler_id).toEqualTypeOf<"platform_wallet">();
  expectTypeOf(instrument.credential.token).toEqualTypeOf<string>();
  expectTypeOf(instrument.selected).toEqualTypeOf<boolean | undefined>();
}

// @ts-expect-error No handler was applied under this id.
completeRequest.instruments(request, "other");

for (const instrument of response.instruments(response.parse({}), "platform_wallet")) {
  // @ts-expect-error A response need not repeat the credential.
  instrument.credential.expiry;
}
