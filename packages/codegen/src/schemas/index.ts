import { bundle, jsonFile, type Model, nameOfRef, type OutputFile, refTo, type Schema } from "@ucp/core";
import { reused } from "@ucp/core/internal/model/reuse";

/**
 * Resolved, standard JSON Schemas: a self-contained file for each operation of each capability and extension,
 * and `index.json` with every definition under `$defs`.
 */
export function emitSchemas(model: Model): OutputFile[] {
  const standalone = (schema: Schema) => bundle(schema, model.lookup, { nameOf: nameOfRef });
  const entries = new Set([
    ...model.capabilities.flatMap(({ shapes }) => shapes.map(({ definition }) => definition)),
    ...model.extensions.flatMap(({ additions }) => additions.map(({ extended }) => extended)),
  ]);
  const { $schema, $defs } = standalone({
    anyOf: [...model.definitions.keys()].map((name) => ({ $ref: refTo(name) })),
  });
  // The root of a file that only holds definitions would otherwise accept any value.
  const index = { $schema, description: "Refer to a definition under $defs.", not: {}, $defs };
  return [
    jsonFile("schemas/index.json", index),
    ...[...entries].map(({ name, schema }) =>
      reused(model, { id: "schema", definition: name }, () =>
        jsonFile(`schemas/${name}.json`, standalone(schema)),
      ),
    ),
  ];
}
