import type { Model, OutputFile } from "@ucp/core";
import { BANNER } from "../banner.js";
import { carriedCode } from "../carried-code.js";
import { printDeclarations } from "./declarations.js";
import { printModule } from "./module.js";

export interface AjvOptions {
  /** Where the declarations find the types of the same model. */
  typesImport?: string | undefined;
}

/** Prints Ajv's standalone validator for each definition, as a folder that needs no other package. */
export async function emitAjv(
  model: Model,
  { typesImport = "../types/index.js" }: AjvOptions = {},
): Promise<OutputFile[]> {
  return [
    { path: "ajv/index.d.ts", text: BANNER + printDeclarations(model, typesImport) },
    { path: "ajv/index.js", text: BANNER + printModule(model) },
    { path: "ajv/package.json", text: '{\n  "type": "module",\n  "sideEffects": false\n}\n' },
    { path: "ajv/runtime.js", text: BANNER + (await carriedCode("ajv.runtime")) },
  ];
}
