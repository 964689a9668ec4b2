import type { Model, OutputFile } from "@ucp/core";
import { validatorFiles } from "./files.js";

export interface ValidatorOptions {
  /** Where the declarations find the types of the same model. */
  typesImport?: string;
}

/** Prints a folder of validators that needs no other package, no Node API and no `eval`. */
export async function emitValidators(
  model: Model,
  { typesImport }: ValidatorOptions = {},
): Promise<OutputFile[]> {
  return validatorFiles(model, typesImport);
}
