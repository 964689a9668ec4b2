import {
  camelCase,
  constrains,
  DiagnosticError,
  errorDiagnostic,
  type Model,
  mapSubschemas,
  nameOfRef,
  type Schema,
} from "@ucp/core";
import { FORMAT_TESTS } from "@ucp/core/internal/validate/print/formats";
import { literal } from "@ucp/core/validate/print";
import { withImpliedLength } from "@ucp/standalone/json-schema/contains";
import { _, Ajv2020 } from "ajv/dist/2020.js";
import standaloneCode from "ajv/dist/standalone/index.js";

/** Ajv's standalone code calls `require` for these even as an ES module. */
const RUNTIME_MODULES = {
  'require("ajv/dist/runtime/equal").default': "runtime.isEqual",
  'require("ajv/dist/runtime/ucs2length").default': "runtime.countCodePoints",
};

/** Ajv prints each schema beside its code, so annotations are left out. */
function forAjv(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  const entries = Object.entries(mapSubschemas(withImpliedLength(schema), forAjv));
  const kept = Object.fromEntries(entries.filter(([keyword]) => constrains(keyword)));
  return schema.$ref === undefined ? kept : { ...kept, $ref: encodeURIComponent(nameOfRef(schema.$ref)) };
}

function compile({ definitions }: Model): string {
  const ajv = new Ajv2020({
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    // Otherwise every object seems to have a member named "constructor".
    ownProperties: true,
    // The printed code calls the run-time file's functions of these names.
    formats: Object.fromEntries([...FORMAT_TESTS.keys()].map((format) => [format, () => true])),
    code: { source: true, esm: true, lines: true, formats: _`formats` },
  });
  for (const { name, schema } of definitions.values()) {
    ajv.addSchema(
      typeof schema === "boolean" ? { allOf: [schema] } : forAjv(schema),
      encodeURIComponent(name),
    );
  }
  const keys = [...definitions.keys()].map((name, index) => [`export$${index}`, encodeURIComponent(name)]);
  try {
    return standaloneCode.default(ajv, Object.fromEntries(keys));
  } catch (error) {
    const reason =
      error instanceof RangeError ? "a chain of references is too long" : (error as Error).message;
    const remedy = "Use --emit validators, which needs no Ajv.";
    throw new DiagnosticError(
      errorDiagnostic("usage", `Ajv cannot compile these schemas: ${reason}.`, remedy),
    );
  }
}

export function printModule(model: Model): string {
  // A schema's own text cannot match either pattern: its quotes and line breaks are escaped.
  let code = compile(model).replace(/^("use strict";\s*)?export (?=const export\$)/gm, "");
  for (const [call, helper] of Object.entries(RUNTIME_MODULES)) code = code.replaceAll(call, helper);
  const formats = [...FORMAT_TESTS].map(([format, test]) => `  ${literal(format)}: runtime.${test},\n`);
  const exported = [...model.definitions.keys()].map(
    (name, index) => `  export$${index} as ${camelCase(name)},\n`,
  );
  return [
    'import * as runtime from "./runtime.js";',
    `const formats = {\n${formats.join("")}};`,
    code,
    `export {\n${exported.join("")}};\n`,
  ].join("\n");
}
