import { readdirSync } from "node:fs";
import { emitTypes } from "@ucp/codegen/types";
import {
  buildModel,
  flatten,
  hasErrors,
  type Json,
  loadSchemas,
  type Model,
  mapSubschemas,
  refTo,
  type Schema,
  type SchemaObject,
} from "@ucp/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { typeErrors } from "../packages/codegen/src/types/tsc.test-util.js";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors, type Vector } from "./support/vectors.js";

async function generate(source: string) {
  const model = buildModel(loadSchemas({ source }));
  expect(hasErrors(model.diagnostics)).toBe(false);
  const [file] = await emitTypes(model);
  return { model, text: file?.text ?? "" };
}

const drop = (keywords: string) => (schema: SchemaObject) => {
  for (const keyword of keywords.split(" ")) delete schema[keyword];
};

/**
 * What TypeScript cannot say. Each step loosens the schemas further, and a payload's kind is the first step that
 * makes it valid. One that is invalid after them all has a missing member, a wrong type or a value outside an enum.
 */
const BEYOND_TYPES: Record<string, (schema: SchemaObject) => void> = {
  "bound, length, pattern or count": drop(
    "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern minItems maxItems uniqueItems minProperties maxProperties propertyNames",
  ),
  "fraction for an integer": (schema) => {
    if (schema.type)
      schema.type = [...new Set([schema.type].flat().map((type) => (type === "integer" ? "number" : type)))];
  },
  "item that a list must contain": drop("contains minContains maxContains"),
  "unknown member of a closed object": (schema) => {
    if (schema.additionalProperties === false) delete schema.additionalProperties;
  },
  "match of several oneOf branches": (schema) => {
    if (schema.oneOf) schema.allOf = [...(schema.allOf ?? []), { anyOf: schema.oneOf }];
    delete schema.oneOf;
  },
  "rule that depends on an open string": (schema) => {
    if (/"(const":|enum":\[)"/.test(JSON.stringify(schema.if ?? {}))) drop("if then else")(schema);
  },
};

function kindFinder(model: Model) {
  let schemas: [string, Schema][] = [...model.definitions].map(([name, { schema }]) => [name, schema]);
  const steps = Object.entries(BEYOND_TYPES).map(([kind, loosen]) => {
    const loosened = (schema: Schema): Schema => {
      if (typeof schema === "boolean") return schema;
      const copy = mapSubschemas(schema, loosened);
      loosen(copy);
      return copy;
    };
    schemas = schemas.map(([name, schema]) => [name, loosened(schema)]);
    const ajv = new Ajv2020({
      strict: false,
      validateFormats: false,
      validateSchema: false,
      inlineRefs: false,
    });
    return { kind, ajv: ajv.addSchema({ $defs: Object.fromEntries(schemas) }, "model") };
  });
  return (names: string[], payload: Json) =>
    steps.find(({ ajv }) => names.every((name) => ajv.validate(`model${refTo(name)}`, payload)))?.kind;
}

/** An object with members, none of them declared, is what a misspelling looks like, so the compiler refuses it. */
function outcomeOfValid(refusal: string | undefined): string | undefined {
  if (refusal === undefined) return "valid, assignable";
  return refusal.includes("has no properties in common") ? "valid, but only undeclared members" : undefined;
}

function namesOf(model: Model, vector: Vector): string[] {
  return vector.schemas.map((ref) => {
    const definition = model.definitionOf(ref.includes("#") ? ref : `${ref}#`, vector);
    if (!definition) throw new Error(`No type for ${ref} in ${vector.op} ${vector.direction}`);
    return definition.name;
  });
}

describe.each(referenceDates())("types from UCP %s", (date) => {
  test("compile, and agree with the vectors", async () => {
    const { model, text } = await generate(referenceSource(date));
    const cases = readVectors(date).flatMap((vector) =>
      casesOf(vector).map((one) => ({ ...one, names: namesOf(model, vector) })),
    );
    // JSON is also a type. Unlike an object literal, it may have members that the target does not declare.
    const lines = cases.map(({ names: [base, ...additions], payload }) => {
      const target = `T.Extended<T.${base}, [${additions.map((name) => `T.${name}`)}]>`;
      return `{ const _: ${target} = value<${JSON.stringify(payload)}>(); }`;
    });
    const head = 'import type * as T from "./types.js"; declare function value<V>(): V;';
    const errors = typeErrors({ "types.d.ts": text, "cases.ts": [head, ...lines].join("\n") });
    expect(errors.filter((error) => !/^cases\.ts.*TS2(322|375|559|739|740|741|820)/.test(error))).toEqual([]);

    const refusals = new Map(errors.map((error) => [Number(/\((\d+),/.exec(error)?.[1]) - 2, error]));
    const kindOf = kindFinder(model);
    const counts: Record<string, number> = {};
    const disagreements = cases.flatMap(({ valid, names, payload, mutant }, index) => {
      const refusal = refusals.get(index);
      const outcome = valid ? outcomeOfValid(refusal) : refusal ? "invalid, refused" : kindOf(names, payload);
      if (outcome) counts[outcome] = (counts[outcome] ?? 0) + 1;
      return outcome ? [] : [`${names} ${JSON.stringify(mutant?.patch)}: ${refusal ?? "compiles"}`];
    });
    console.info(date, counts);
    expect(disagreements).toEqual([]);
    expect(counts["invalid, refused"]).toBeGreaterThan(0);
  });

  test("have no any, no Date, no numbered copy and no open capability", async () => {
    const { model, text } = await generate(referenceSource(date));
    const code = text.replace(/\/\*\*.*?\*\/|"[^"\n]*"|\/\/.*?\n/gs, "");
    expect(code).not.toMatch(/\b(any|Date)\b/);
    const names = new Set(code.match(/(?<=^export type )\w+(?= =)/gm));
    expect([...names]).toEqual([...model.definitions.keys()]);
    expect([...names].filter((name) => /\d$/.test(name) && names.has(name.replace(/\d+$/, "")))).toEqual([]);
    const roots = model.capabilities.flatMap(({ shapes }) => shapes.map(({ definition }) => definition));
    expect(roots.some(({ schema }) => "additionalProperties" in (flatten(schema, model.lookup) || {}))).toBe(
      true,
    );
    const checks = roots.map(({ name }) => `{ const _: string extends keyof T.${name} ? never : 1 = 1; }`);
    const program = ['import type * as T from "./types.js";', ...checks].join("\n");
    expect(typeErrors({ "types.d.ts": text, "roots.ts": program })).toEqual([]);
  });
});

test.each(readdirSync(corpusPath("reference", "acp")).filter((name) => /^\d/.test(name)))(
  "types from ACP %s compile",
  async (date) => {
    const { text } = await generate(corpusPath("reference", "acp", date, "spec"));
    const program = `import type { CheckoutSession } from "./types.js";
      export const ids = (session: CheckoutSession): string[] => session.line_items.map((item) => item.id);`;
    expect(typeErrors({ "types.d.ts": text, "use.ts": program })).toEqual([]);
  },
);
