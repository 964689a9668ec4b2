import { toErrorMessages } from "@ucp/protocol/messages/error-response";
import { checkoutCompleteRequest, checkoutResponse, checkoutUpdateRequest } from "@ucp/validators/2026-04-08";
import { expect, test } from "vitest";
import { checkout, paying, summary } from "../../../protocol/src/payloads.test-util.js";
import { checkEligibilityHints, eligibilityHints } from "./eligibility-hints.js";

const hinting = (...eligibility_hints: unknown[]) => paying({ eligibility_hints });
const programs = (length: number) => Array.from({ length }, (_, index) => `com.example.p${index}`);

test.each([
  ["none", [], true],
  ["99", programs(99), true],
  ["100", programs(100), false],
  ["a repeat", ["a", "a"], false],
  ["256 characters", ["a".repeat(256)], true],
  ["257 characters", ["a".repeat(257)], false],
  ["a number", [1], false],
])("hints on update, complete and the response: %s", (_, hints, valid) => {
  expect(checkoutUpdateRequest.with(eligibilityHints).is({ line_items: [], ...hinting(...hints) })).toBe(
    valid,
  );
  expect(checkoutCompleteRequest.with(eligibilityHints).is(hinting(...hints))).toBe(valid);
  expect(checkoutResponse.with(eligibilityHints).is(checkout("2026-04-08", hinting(...hints)))).toBe(valid);
});

test("completing still needs payment", () =>
  expect(checkoutCompleteRequest.with(eligibilityHints).is({})).toBe(false));

test("a hint proves nothing at completion", () => {
  const request = hinting("com.example.gold", "com.example.store_card");
  expect(checkEligibilityHints(request)).toEqual([]);
  expect(toErrorMessages(checkEligibilityHints(request, () => ["com.example.gold"]))).toMatchObject([
    {
      code: "invalid_eligibility_hint",
      path: "$.payment.instruments[0].eligibility_hints[1]",
      severity: "recoverable",
    },
  ]);
});

test.each(["com.example.bin_424242", "4242 4242 4242 4242", "ines@example.com"])(
  "%s is sensitive, and is not echoed",
  (hint) => {
    const issues = checkEligibilityHints(hinting("com.example.promo_2026", hint));
    expect(summary(issues)).toEqual(["eligibility_hint_sensitive payment/instruments/0/eligibility_hints/1"]);
    expect(JSON.stringify(issues)).not.toContain(hint);
  },
);
