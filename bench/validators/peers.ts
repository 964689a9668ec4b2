import { validator as schemasafe } from "@exodus/schemasafe";
import { bundle, type Lookup, type Schema } from "@ucp/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { Validator as AtaValidator } from "ata-validator";
import { schema as tjsSchema } from "tjs";
import { Compile } from "typebox/schema";
import type { Check } from "./race.js";

/** Ajv on the per-operation schemas as they are written, with formats asserted. */
export function ajvCheck(schema: Schema, lookup: Lookup, allErrors = false): Check {
  const ajv = new Ajv2020({ strict: false, allErrors });
  addFormats.default(ajv);
  return ajv.compile(bundle(schema, lookup));
}

export function schemasafeCheck(schema: Schema, lookup: Lookup): Check {
  const options = { mode: "spec", formatAssertion: true, isJSON: true };
  return schemasafe(bundle(schema, lookup) as Parameters<typeof schemasafe>[0], options) as Check;
}

/** The quickest call of each of the newer compilers, on the schema that our Standard JSON Schema gives. */
export function compilerChecks(schemaOf: () => object): Record<"ata-validator" | "tjs" | "typebox", Check> {
  const ata = new AtaValidator(schemaOf());
  const tjs = tjsSchema(schemaOf() as Parameters<typeof tjsSchema>[0], { formatAssertion: true });
  const typebox = Compile(schemaOf());
  return {
    "ata-validator": (value) => ata.isValidObject(value),
    tjs: (value) => tjs(value),
    typebox: (value) => typebox.Check(value),
  };
}
