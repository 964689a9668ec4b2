import {
  cardPaymentInstrument,
  checkoutResponse,
  paymentHandlerPlatformSchema,
  ValidationError,
} from "@ucp/validators/2026-04-08";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { checkout, envelope, paying, summary } from "../../../protocol/src/payloads.test-util.js";
import { applyHandlers } from "./apply-handlers.js";

const V = "2026-04-08";
const validator = applyHandlers(checkoutResponse, {
  wallet: { instrument: cardPaymentInstrument, declaration: paymentHandlerPlatformSchema },
});
const ucp = envelope(V, [], {
  spec: "https://example.com/wallet",
  schema: "https://example.com/wallet.json",
});
const paid = (...instruments: object[]) => checkout(V, { ucp, ...paying(...instruments) });
const schemas = [
  new Ajv2020({ strict: false, validateFormats: false }).compile(
    validator["~standard"].jsonSchema.input({ target: "draft-2020-12" }),
  ),
  new Ajv({ strict: false, validateFormats: false }).compile(
    validator["~standard"].jsonSchema.input({ target: "draft-07" }),
  ),
];

test.each([
  ["its own instrument", paid({}), []],
  ["another handler's", paid({ handler_id: "constructor", type: "bank" }), []],
  ["a wrong instrument", paid({}, { type: "bank" }), ["const payment/instruments/1/type"]],
  ["a fault that the base finds too", paid({ id: 1 }), ["type payment/instruments/0/id"]],
  [
    "a wrong declaration",
    checkout(V, { ucp: envelope(V, [], { spec: "https://example.com" }) }),
    ["required ucp/payment_handlers/com.example.wallet/0/schema"],
  ],
  ["no checkout", 4, ["type"]],
])("%s", (_, payload, expected) => {
  const result = validator.validate(payload);
  expect(summary(result.ok ? [] : result.issues)).toEqual(expected);
  const verdicts = [
    validator.is(payload),
    "value" in validator["~standard"].validate(payload),
    ...schemas.map((check) => check(payload)),
  ];
  expect(verdicts).toEqual(Array(4).fill(expected.length === 0));
});

test("parse throws what a generated validator does, and instruments are picked by handler", () => {
  expect(() => validator.parse(paid({ type: "bank" }))).toThrow(ValidationError);
  const value = validator.parse(paid({ handler_id: "other" }, { id: "mine" }));
  expect(validator.instruments(value, "wallet").map(({ id }) => id)).toEqual(["mine"]);
});
