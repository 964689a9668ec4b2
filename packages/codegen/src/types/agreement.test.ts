import { buildModel, type Json, refTo, schemasFrom } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import fc from "fast-check";
import { expect, test } from "vitest";
import { emitTypes } from "./index.js";
import { typeErrors } from "./tsc.test-util.js";

const key = fc.constantFrom("a", "b", "c");
const scalar = fc.constantFrom<Json>("x", "y", 1, true, null);

// Only keywords that TypeScript can say exactly, so that a type and a validator must agree in both directions.
const { object: schema } = fc.letrec((tie) => ({
  field: fc.oneof(
    { maxDepth: 2, depthIdentifier: "schema" },
    fc.oneof(
      fc.record({ type: fc.constantFrom("string", "number", "boolean", ["string", "null"]) }),
      fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1 }) }),
      fc.record({ $ref: fc.constant("#"), required: fc.uniqueArray(key, { maxLength: 1 }) }),
    ),
    fc.record({ type: fc.constant("array"), items: tie("field") }),
    tie("object"),
  ),
  object: fc.record(
    {
      type: fc.constant("object"),
      additionalProperties: fc.constant(true),
      properties: fc.dictionary(key, tie("field"), { maxKeys: 2, noNullPrototype: true }),
      required: fc.uniqueArray(key, { maxLength: 1 }),
      dependentRequired: fc.constant({ a: ["b"] }),
      allOf: tie("branches"),
      anyOf: tie("branches"),
    },
    { requiredKeys: ["type", "additionalProperties", "properties"] },
  ),
  branches: fc.array(
    fc.record({
      required: fc.uniqueArray(key, { maxLength: 1 }),
      properties: fc.dictionary(key, tie("field"), { maxKeys: 1, noNullPrototype: true }),
    }),
    { minLength: 1, maxLength: 2 },
  ),
}));

const { object: payload } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, scalar, fc.array(tie("value"), { maxLength: 1 }), tie("object")),
  object: fc.dictionary(key, tie("value"), { maxKeys: 3 }),
}));

test("the types of random schemas accept what the validator accepts, and nothing else", async () => {
  const payloads = fc.sample(payload, { seed: 1, numRuns: 40 });
  const files: Record<string, string> = {};
  const verdicts: boolean[] = [];
  for (const [index, thing] of fc.sample(schema, { seed: 2, numRuns: 60 }).entries()) {
    const model = buildModel(schemasFrom({ "thing.json": JSON.parse(JSON.stringify(thing)) }));
    const validator = compileValidator({ $ref: refTo("Thing") }, model.lookup);
    const lines = payloads.map((one) => {
      verdicts.push(validator.is(one));
      return `${verdicts.at(-1) ? "" : "// @ts-expect-error"}\n{ const _: Thing = ${JSON.stringify(one)}; }`;
    });
    files[`${index}/types.d.ts`] = (await emitTypes(model))[0]?.text ?? "";
    files[`${index}/use.ts`] = ['import type { Thing } from "./types.js";', ...lines].join("\n");
  }
  expect(new Set(verdicts).size).toBe(2);
  expect(typeErrors(files)).toEqual([]);
});
