import * as january from "@ucp/validators/2026-01-23";
import * as april from "@ucp/validators/2026-04-08";
import * as august from "@ucp/validators/2026-08-25";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkResponseRules } from "../rules/check-rules.js";
import { toErrorMessages, toErrorResponse } from "./error-response.js";

test("a refused request becomes messages that point into it", () => {
  const result = august.checkoutCreateRequest.validate({
    line_items: [{ quantity: 0 }],
    signals: { "dev.ucp.buyer_ip": 1 },
  });
  const response = toErrorResponse(result.ok ? [] : result.issues, {
    continueUrl: "https://shop.example/cart",
  });
  expect(response.messages.map(({ code, path }) => `${code} ${path}`).sort()).toEqual([
    "invalid $.line_items[0].quantity",
    "invalid $.signals['dev.ucp.buyer_ip']",
    "missing $.line_items[0].item",
  ]);
  expect(august.errorResponse.parse(response).continue_url).toBe("https://shop.example/cart");
});

test("a rule's code is kept, and a version that is no date is not echoed", () => {
  const issue = { path: ["ucp", "version"], code: "version_unsupported", message: "No." };
  expect(toErrorResponse([issue], { version: "draft" })).toMatchObject({
    ucp: { version: "2026-08-25", status: "error" },
    messages: [{ code: "version_unsupported", severity: "unrecoverable" }],
  });
});

test("any issues, or none, give a valid result", () => {
  const text = fc.string({ unit: "binary" });
  const issues = fc.array(fc.record({ path: fc.array(fc.oneof(text, fc.nat())), code: text, message: text }));
  const property = fc.property(issues, (list) => {
    expect(april.errorResponse.is(toErrorResponse(list, { version: "2026-04-08" }))).toBe(true);
    expect(august.errorResponse.is(toErrorResponse(list))).toBe(true);
    expect(checkResponseRules(toErrorResponse(list))).toEqual([]);
    const messages = [...toErrorMessages(list), ...toErrorResponse(list, { version: "2026-01-23" }).messages];
    expect(messages.filter((message) => !january.message.is(message))).toEqual([]);
  });
  fc.assert(property, { seed: 4, examples: [[[]]] });
});
