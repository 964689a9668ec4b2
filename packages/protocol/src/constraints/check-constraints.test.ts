import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHECKOUT, checkout, envelope, lineItem, paying, summary } from "../payloads.test-util.js";
import { checkConstraints } from "./check-constraints.js";

const V = "2026-08-25";
const demanding = (request_constraints: unknown, more = {}) =>
  checkout(V, { ucp: { ...envelope(V, [CHECKOUT]), request_constraints }, ...more });
const lines = (...quantities: number[]) => ({
  line_items: quantities.map((quantity, index) => ({ id: `li_${index}`, quantity })),
});
const hundred = { properties: { quantity: { const: 100 } } };

describe("request constraints", () => {
  test("without a path, they apply at their own position", () => {
    const response = demanding(
      { required: ["buyer"] },
      { line_items: [lineItem(), lineItem({ ucp: { request_constraints: hundred } })] },
    );
    expect(summary(checkConstraints(lines(1, 1), response).issues)).toEqual([
      "required buyer",
      "const line_items/1/quantity",
    ]);
    expect(checkConstraints({ buyer: {}, ...lines(1, 100) }, response)).toEqual({
      ok: true,
      issues: [],
      skipped: [],
    });
    expect(checkConstraints({ buyer: {}, ...lines(1) }, response).ok).toBe(true);
  });

  test("a path follows an id wherever it moves", () => {
    const response = demanding({ path: "$.line_items[?@.id == 'li_2']", ...hundred });
    expect(summary(checkConstraints(lines(1, 1, 1), response).issues)).toEqual([
      "const line_items/2/quantity",
    ]);
  });

  test.each([
    ["an unknown keyword", { minimum: 1 }],
    ["an empty branch", { anyOf: [{}] }],
    ["a nested path", { properties: { a: { path: "$" } } }],
    ["a bad path", { path: "line_items", required: ["a"] }],
    ["a path to something that is no object", { path: "$.line_items", required: ["a"] }],
    ["a pattern", { path: "$.line_items[?match(@.id, 'li.*')]", required: ["a"] }],
    [
      "too much work",
      { path: `$${"[0,0,0,0,0,0,0,0,0,0]".repeat(9).replace("[", ".deep[")}`, required: ["a"] },
    ],
  ])("one with %s is skipped, and the others still apply", (_, constraint) => {
    const response = demanding(constraint, {
      line_items: [lineItem({ ucp: { request_constraints: hundred } })],
    });
    const result = checkConstraints({ ...lines(1), deep: [[[[[[[[[{}]]]]]]]]] }, response);
    expect(summary(result.skipped)).toEqual(["constraint_unavailable ucp/request_constraints"]);
    expect(summary(result.issues)).toEqual(["const line_items/0/quantity"]);
  });

  test("dictionaries, error responses and earlier releases set none", () => {
    const data = { ucp: { request_constraints: { path: "$", required: ["a"] } } };
    expect(checkConstraints({}, checkout(V, { scores: data })).ok).toBe(false);
    expect(checkConstraints({}, checkout(V, { scores: data }), { dictionaries: ["scores"] }).ok).toBe(true);
    expect(checkConstraints({}, checkout(V, { metadata: { nested: data } })).ok).toBe(true);
    expect(checkConstraints({}, checkout("2026-04-08", { scores: data })).ok).toBe(true);
    expect(checkConstraints({}, { ucp: { version: V, status: "error", ...data.ucp } }).ok).toBe(true);
  });

  test("the verdict is JSON Schema's", () => {
    const name = fc.constantFrom("a", "b", "c");
    const leaf = fc.constantFrom(1, "x", null, [1], [2]);
    const { expression, value } = fc.letrec((tie) => ({
      value: fc.dictionary(name, fc.oneof({ maxDepth: 2 }, leaf, tie("value")), { noNullPrototype: true }),
      pinned: fc.oneof(
        fc.record({ const: leaf }),
        fc.record({ enum: fc.uniqueArray(leaf, { minLength: 1 }) }),
      ),
      expression: fc.oneof(
        { maxDepth: 2 },
        fc.record({ required: fc.uniqueArray(name, { minLength: 1, maxLength: 2 }) }),
        fc.record({
          properties: fc.dictionary(name, fc.oneof(tie("pinned"), tie("expression")), { minKeys: 1 }),
        }),
        fc.record({ anyOf: fc.array(tie("expression"), { minLength: 1, maxLength: 2 }) }),
      ),
    }));
    const ajv = new Ajv2020({ strict: false });
    const property = fc.property(expression, fc.array(value, { minLength: 5 }), (schema, requests) => {
      const expected = ajv.compile(schema as object);
      for (const request of requests) {
        expect(checkConstraints(request, demanding(schema))).toMatchObject({
          ok: expected(request),
          skipped: [],
        });
      }
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });
});

describe("available instruments", () => {
  const offering = (version: string, ...available_instruments: object[]) =>
    checkout(version, { ucp: envelope(version, [CHECKOUT], { available_instruments }) });
  const visaOnly = { type: "card", constraints: { properties: { brand: { enum: ["visa"] } } } };
  const at = "payment/instruments/0";

  test.each([
    [{ display: { brand: "visa" } }, []],
    [{ display: { brand: "amex" } }, [`brand_not_allowed ${at}/display/brand`]],
    [{ type: "bank" }, [`instrument_type_unavailable ${at}/type`]],
    [{ handler_id: "other" }, [`handler_not_advertised ${at}/handler_id`]],
  ])("%j, in both spellings", (instrument, expected) => {
    const april = offering("2026-04-08", { type: "card", constraints: { brands: ["visa"] } });
    expect(summary(checkConstraints(paying(instrument), april).issues)).toEqual(expected);
    expect(summary(checkConstraints(paying(instrument), offering(V, visaOnly)).issues)).toEqual(expected);
  });

  test("a target that the platform does not know is skipped until it is supplied", () => {
    const response = offering(V, {
      type: "card",
      constraints: { required: ["funding"], properties: { funding: { const: "debit" } } },
    });
    expect(checkConstraints(paying({}), response)).toMatchObject({
      ok: true,
      skipped: [{ code: "constraint_unavailable" }],
    });
    const result = checkConstraints(paying({}), response, {
      constraintTarget: () => ({ funding: "credit" }),
    });
    expect(summary(result.issues)).toEqual([`instrument_not_allowed ${at}`]);
  });

  test("the branch of the submitted credential names what it lacks", () => {
    const anyOf = [
      { properties: { type: { const: "pan" } }, required: ["cvc"] },
      { properties: { type: { const: "network_token" } }, required: ["cryptogram"] },
    ];
    const request_constraints = { path: "$.payment.instruments[*]", properties: { credential: { anyOf } } };
    const response = offering(V, { type: "card", ucp: { request_constraints } });
    const issuesFor = (type: string) =>
      summary(checkConstraints(paying({ credential: { type } }), response).issues);
    expect(issuesFor("pan")).toEqual([`required ${at}/credential/cvc`]);
    expect(issuesFor("token")).toEqual([`anyOf ${at}/credential`]);
  });
});
