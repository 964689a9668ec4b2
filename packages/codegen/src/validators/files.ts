import type { Model, OutputFile } from "@ucp/core";
import { BANNER } from "../banner.js";
import type { Borrowed } from "../borrowed.js";
import { carriedCode } from "../carried-code.js";
import { printDeclarations } from "./declarations.js";
import { printModule } from "./module.js";

export async function validatorFiles(
  model: Model,
  typesImport = "../types/index.js",
  borrowed?: Borrowed,
): Promise<OutputFile[]> {
  return [
    { path: "validators/index.d.ts", text: BANNER + printDeclarations(model, typesImport, borrowed) },
    { path: "validators/index.js", text: BANNER + printModule(model, borrowed) },
    { path: "validators/package.json", text: '{\n  "type": "module",\n  "sideEffects": false\n}\n' },
    { path: "validators/runtime.js", text: BANNER + (await carriedCode("validators.runtime")) },
  ];
}
