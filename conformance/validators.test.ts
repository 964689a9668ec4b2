import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  buildModel,
  camelCase,
  loadSchemas,
  type Model,
  Projection,
  parsePointer,
  type View,
} from "@ucp/core";
import { type CompiledValidator, compileValidator, type Issue } from "@ucp/core/validate";
import { afterAll, describe, expect, test } from "vitest";
import { loadValidators } from "../packages/codegen/src/validators/load.test-util.js";
import { ajvFor } from "../packages/core/src/validate/ajv.test-util.js";
import { referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors, type Vector } from "./support/vectors.js";

const scratch = mkdtempSync(join(tmpdir(), "ucp-conformance-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const keysOf = (vector: Vector) => vector.schemas.map((key) => (key.includes("#") ? key : `${key}#`));
const viewOf = ({ direction, op }: Vector): View => ({ direction, op });

/** The validator that a user would write: the first schema, `with` the extensions among the others. */
function generatedFor(vector: Vector, model: Model, module: Record<string, never>): CompiledValidator {
  const [base, ...others] = keysOf(vector).map((key) => {
    const definition = model.definitionOf(key, viewOf(vector));
    if (!definition) throw new Error(`No validator for ${key} in ${vector.direction} ${vector.op}`);
    return definition;
  });
  const extensions = others.map((definition) =>
    model.extensions.find(({ additions }) => additions.some(({ extended }) => extended === definition)),
  );
  const validator: { with(...extensions: unknown[]): CompiledValidator } = module[camelCase(base.name)];
  return validator.with(...extensions.map((extension) => module[extension.exportName]));
}

function isAtChange({ path }: Issue, pointer: string): boolean {
  const changed = parsePointer(pointer);
  return [changed, changed.slice(0, -1)].some((place) => place.join("\0") === path.join("\0"));
}

const sources = [
  ...referenceDates().map((date) => ({
    date,
    from: "the reference folder",
    options: { source: referenceSource(date) },
  })),
  { date: "2026-04-08", from: "the shipped release", options: { release: "2026-04-08" } },
];

describe.each(sources)("$date vectors on $from", ({ date, from, options }) => {
  const set = loadSchemas(options);
  const vectors = readVectors(date);

  test("generated, run-time, interpreted and Ajv's verdicts are right, and the issues are the same", async () => {
    const model = buildModel(set);
    const module = await loadValidators(model, scratch);
    const compiled = new Map();
    const wrong: string[] = [];
    let checked = 0;
    for (const [line, vector] of vectors.entries()) {
      const id = JSON.stringify([vector.schemas, vector.direction, vector.op]);
      if (!compiled.has(id)) {
        const { lookup } = new Projection(set, viewOf(vector));
        const schema = { allOf: keysOf(vector).map(($ref) => ({ $ref })) };
        compiled.set(id, {
          generated: generatedFor(vector, model, module),
          strict: compileValidator(schema, lookup),
          lax: compileValidator(schema, lookup, { formats: false }),
          interpreted: compileValidator(schema, lookup, { interpret: true }),
          ajv: ajvFor(schema, lookup),
        });
      }
      const { generated, strict, lax, interpreted, ajv } = compiled.get(id);
      for (const { payload, valid, validWithFormats, mutant } of casesOf(vector)) {
        const results = [generated, strict, interpreted].map((validator) => validator.validate(payload));
        const verdicts = [generated.is(payload), ajv(payload), ...results.map(({ ok }) => ok)];
        const issues = new Set(results.map((result) => JSON.stringify(result.issues)));
        const isRight =
          verdicts.every((verdict) => verdict === validWithFormats) && lax.is(payload) === valid;
        if (!isRight || issues.size > 1 || issues.has("[]")) {
          wrong.push(`line ${line + 1} ${JSON.stringify(mutant?.patch)}: ${verdicts} ${[...issues]}`);
        }
        checked++;
      }
    }
    console.log(`${date}, ${from}: ${checked - wrong.length} of ${checked} right`);
    expect(checked).toBeGreaterThan(0);
    expect(wrong.slice(0, 10)).toEqual([]);
  });

  test("at least 95% of invalid mutants give one issue, at the changed member or its parent", () => {
    let invalid = 0;
    let exact = 0;
    const validators = new Map<string, CompiledValidator>();
    for (const vector of vectors) {
      const id = JSON.stringify([vector.schemas, vector.direction, vector.op]);
      const schema = { allOf: keysOf(vector).map(($ref) => ({ $ref })) };
      const validator =
        validators.get(id) ?? compileValidator(schema, new Projection(set, viewOf(vector)).lookup);
      validators.set(id, validator);
      for (const { payload, mutant } of casesOf(vector)) {
        const result = validator.validate(payload);
        if (!mutant || result.ok) continue;
        invalid++;
        if (result.issues.length === 1 && isAtChange(result.issues[0], mutant.patch.path)) exact++;
      }
    }
    console.log(`${date}, ${from}: ${exact} of ${invalid} invalid mutants give exactly one issue in place`);
    expect(exact / invalid).toBeGreaterThanOrEqual(0.95);
  });
});
