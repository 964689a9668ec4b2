import { readFile } from "node:fs/promises";

/** Code that goes into generated folders as it is. The package's `bundle.js` prepares it. */
export function carriedCode(
  name: "ajv.runtime" | "validators.runtime" | "services.runtime" | "services.api",
): Promise<string> {
  return readFile(new URL(`../dist/${name}.txt`, import.meta.url), "utf8");
}
