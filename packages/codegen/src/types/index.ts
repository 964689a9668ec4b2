import type { Model, OutputFile } from "@ucp/core";
import { typeFiles } from "./module.js";

/** Prints `types/index.d.ts`: a type for each definition, an interface for each extension, and `Extended`. */
export async function emitTypes(model: Model): Promise<OutputFile[]> {
  return typeFiles(model);
}
