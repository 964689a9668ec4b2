import { appendPointer, bundle, shippedReleases } from "@ucp/core";
import { checkRequestRules, checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { Sampler } from "@ucp/testing/internal/sample/sample";
import { modelOf, subjectOf } from "@ucp/testing/internal/sample/subject";
import { Ajv2020, type ErrorObject } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { referenceDates, referenceSource } from "./support/corpus.js";

const COUNT = 1000;

const pointerOf = ({ instancePath, params }: ErrorObject): string =>
  params.missingProperty ? appendPointer(instancePath, params.missingProperty) : instancePath;

// The sampler checks its own work with our validator, so the judge is Ajv, on UCP's own files where there are some.
describe.each(shippedReleases())("%s", (release) => {
  const model = modelOf({ release });
  const published = referenceDates().includes(release)
    ? modelOf({ source: referenceSource(release) })
    : model;
  const shapes = model.capabilities.flatMap(({ shapes }) => shapes);

  test.each(shapes.map((shape) => [shape.definition.name, shape] as const))(
    "%s",
    (type, { definition, view }) => {
      const usable = model.extensions.filter(({ additions }) =>
        additions.some(({ base }) => base === definition),
      );
      const variants = [[], usable.map(({ name }) => name)].map((names) => {
        const ajv = new Ajv2020({ strict: false, validateSchema: false, logger: false, allErrors: true });
        addFormats.default(ajv);
        const judge = ajv.compile(bundle(subjectOf(published, type, names, false).schema, published.lookup));
        return { judge, sampler: new Sampler(model, type, { with: names }) };
      });
      for (let seed = 0; seed < COUNT; seed++) {
        const { judge, sampler } = variants[seed % 2];
        const valid = sampler.valid({ seed });
        const operation =
          view.op === "search" ? "search_catalog" : view.op === "complete" ? "complete_checkout" : view.op;
        const broken =
          view.direction === "response"
            ? checkResponseRules(valid)
            : checkRequestRules(valid, { operation, version: release });
        expect(judge(valid) ? broken : judge.errors, `seed ${seed}`).toEqual([]);

        const { payload, mistake } = sampler.invalid({ seed });
        const faults = judge(payload)
          ? []
          : (judge.errors ?? []).map((error) => `${error.keyword} ${pointerOf(error)}`);
        expect(faults, `seed ${seed}`).toContain(`${mistake.code} ${appendPointer("", ...mistake.path)}`);
      }
    },
  );
});
