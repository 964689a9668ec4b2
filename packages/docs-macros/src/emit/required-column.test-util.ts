import { isObject, type Model, type OutputFile } from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import { compileValidator } from "@ucp/core/validate";
import { rowsIn } from "../docs.test-util.js";

/**
 * Holds each type's table against its validator. A valid payload must have every field marked "Yes" and stop
 * being valid without it, and for any other field there must be a valid payload that lacks it.
 */
export function requiredColumnFaults(files: readonly OutputFile[], model: Model) {
  const faults: string[] = [];
  let rows = 0;
  const tables = /<a id="(\w+)"><\/a>.*\n\n(?:[^|<\n].*\n\n)*(\| Name \| Type \| Required .*\n(?:\|.*\n?)+)/g;
  for (const [, name = "", table = ""] of files.flatMap(({ text }) => [...text.matchAll(tables)])) {
    const { schema } = model.definitions.get(name) ?? {};
    if (schema === undefined) continue;
    const validator = compileValidator(schema, model.lookup);
    const sample = sampleOf(schema, model.lookup);
    if (!isObject(sample) || !validator.is(sample)) {
      // A table may rightly show that nothing is valid.
      if (!table.includes("| never | **Yes** |")) faults.push(`${name} has no valid sample`);
      continue;
    }
    const cells = new Map(rowsIn(table).map(([field = "", , required]) => [field.slice(1, -1), required]));
    for (const field of new Set([...cells.keys(), ...Object.keys(sample)])) {
      const { [field]: _, ...without } = sample;
      const isOptional =
        validator.is(without) ||
        validator.is(
          sampleOf({ allOf: [schema, { type: "object", not: { required: [field] } }] }, model.lookup),
        );
      const isNested = [...cells.keys()].some(
        (parent) => /^[.[]/.test(field.slice(parent.length)) && field.startsWith(parent),
      );
      if (isNested) continue;
      rows++;
      if ((cells.get(field) === "**Yes**") === isOptional)
        faults.push(`${name}.${field} says ${cells.get(field)}`);
    }
  }
  return { rows, faults };
}
