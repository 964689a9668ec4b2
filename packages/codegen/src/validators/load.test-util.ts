import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Model, type OutputFile, throwOnErrors } from "@ucp/core";
import { emitValidators } from "./index.js";

/** Writes files to a new folder with no node_modules above it. */
export function writeFolder(files: readonly OutputFile[], parent = tmpdir()): string {
  const folder = mkdtempSync(join(parent, "ucp-validators-"));
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Generates a model's validators under `parent` and loads them with Node's own loader. */
export async function loadValidators(model: Model, parent: string) {
  throwOnErrors(model.diagnostics);
  const folder = writeFolder(await emitValidators(model), parent);
  return createRequire(import.meta.url)(join(folder, "validators/index.js"));
}
