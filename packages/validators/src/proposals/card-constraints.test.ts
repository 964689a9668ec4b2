import { checkConstraints } from "@ucp/protocol/constraints/check-constraints";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { checkoutResponse } from "@ucp/validators/2026-08-25";
import { expect, test } from "vitest";
import { CHECKOUT, checkout, envelope, paying, summary } from "../../../protocol/src/payloads.test-util.js";
import {
  cardConstraints,
  cardConstraintsProposedConstraints,
  checkFundingSource,
  toAvailableCard,
} from "./card-constraints.js";

const V = "2026-08-25";
const ID = `o'brien"]`;
const offering = (offer: object) =>
  checkout(V, { ucp: envelope(V, [CHECKOUT], { id: ID, available_instruments: [offer] }) });
const named = {
  brands: ["visa"],
  requires_card_verification: true,
  billing_address_granularity: "postal_code",
};
const structured = {
  required_fields: ["billing_address"],
  billing_address: { required_fields: ["postal_code", "address_country"] },
  credentials: [{ type: "token", constraints: { token_provider: ["com.example.vault"] } }],
  funding_sources: [{ type: "card", constraints: { required_fields: ["cvc"] } }, { type: "network_token" }],
};
const token = { type: "token", token_provider: "com.example.vault" };
const good = {
  display: { brand: "visa" },
  billing_address: { postal_code: "1", address_country: "US" },
  credential: { type: "pan", cvc: "123" },
};
const translated = (proposed: object) =>
  toAvailableCard(ID, cardConstraintsProposedConstraints.parse(proposed));

test.each([
  [{}, { billing_address: undefined }, []],
  [
    { requires_card_verification: false, billing_address_granularity: "none" },
    { billing_address: undefined, credential: { type: "pan" } },
    [],
  ],
  [named, {}, []],
  [named, { credential: { type: "network_token" } }, []],
  [named, { credential: { type: "pan" } }, ["required credential/cvc"]],
  [named, { billing_address: undefined }, ["required billing_address"]],
  [named, { billing_address: {} }, ["required billing_address/postal_code"]],
  [named, { display: { brand: "amex" } }, ["brand_not_allowed display/brand"]],
  [
    { billing_address_granularity: "full_address" },
    {},
    ["required billing_address/street_address", "required billing_address/address_locality"],
  ],
  [structured, { credential: token }, []],
  [structured, { credential: { ...token, token_provider: "other" } }, ["anyOf credential"]],
  [
    structured,
    { credential: token, billing_address: { postal_code: "1" } },
    ["required billing_address/address_country"],
  ],
])("%j is valid once translated, and judges %j", (proposed, change, expected) => {
  const response = checkoutResponse.with(cardConstraints).parse(offering(translated(proposed)));
  expect(checkResponseRules(response)).toEqual([]);
  const { issues, skipped } = checkConstraints(paying({ handler_id: ID, ...good, ...change }), response);
  expect(summary(issues).map((issue) => issue.replace("payment/instruments/0/", ""))).toEqual(expected);
  expect(skipped).toEqual([]);
});

test.each([named, structured])("the card behind a token is held to %j", (proposed) => {
  const issuesOf = (credential: object) =>
    summary(checkFundingSource(credential, translated(proposed)).issues);
  expect([issuesOf({ type: "pan", cvc: "123" }), issuesOf({ type: "network_token" })]).toEqual([[], []]);
  expect([issuesOf({ type: "pan" }), issuesOf({ type: "bank" })]).toEqual([["required cvc"], ["anyOf"]]);
});

test("the proposed spellings and a malformed funding source are not valid on the wire", () => {
  expect(checkoutResponse.is(offering({ type: "card", constraints: named }))).toBe(false);
  const malformed = { type: "card", funding_source: { required_fields: ["cvc"] } };
  expect(checkoutResponse.with(cardConstraints).is(offering(malformed))).toBe(false);
  expect(checkFundingSource({}, malformed)).toMatchObject({
    ok: true,
    skipped: [{ path: ["funding_source"] }],
  });
});

test.each([
  { billing_address_granularity: "street" },
  { requires_card_verification: "yes" },
  { billing_address: { required_fields: ["zip"] } },
  { credentials: [{}] },
])("%j is no proposed constraint", (proposed) =>
  expect(cardConstraintsProposedConstraints.is(proposed)).toBe(false),
);
