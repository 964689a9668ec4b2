import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { emitAjv } from "@ucp/codegen/ajv";
import { buildModel, camelCase, loadSchemas } from "@ucp/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, expect, test } from "vitest";
import { loadValidators, writeFolder } from "../packages/codegen/src/validators/load.test-util.js";
import { referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

const scratch = mkdtempSync(join(tmpdir(), "ucp-conformance-"));
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(referenceDates())(
  "registered schemas and standalone validators are right on the %s vectors",
  async (date) => {
    const model = buildModel(loadSchemas({ source: referenceSource(date) }));
    const standalone = createRequire(import.meta.url)(
      join(writeFolder(await emitAjv(model), scratch), "ajv/index.js"),
    );
    const ajv = new Ajv2020({ strictTypes: false });
    const schemas = (await loadValidators(model, scratch)).addAjvSchemas(ajv);
    for (const { $ref } of Object.values(schemas)) expect(ajv.getSchema($ref), $ref).toBeTypeOf("function");
    const vectors = readVectors(date);
    expect(vectors).not.toEqual([]);
    const wrong = vectors.flatMap((vector, line) => {
      const names = vector.schemas.map(
        (key) => model.definitionOf(key.includes("#") ? key : `${key}#`, vector).name,
      );
      return casesOf(vector).flatMap(({ payload, validWithFormats, mutant }) => {
        const verdicts = [
          names.every((name) => ajv.validate(schemas[name], payload)),
          names.every((name) => standalone[camelCase(name)](payload)),
        ];
        return verdicts.includes(!validWithFormats) ? { line, patch: mutant?.patch, verdicts } : [];
      });
    });
    expect(wrong).toEqual([]);
  },
);
