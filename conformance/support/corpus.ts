import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";

/** A path inside the outside material that `UCP_CORPUS` names. */
export function corpusPath(...parts: string[]): string {
  const corpus = process.env.UCP_CORPUS;
  if (!corpus || !existsSync(join(corpus, "reference"))) {
    const error = new Error(
      "Set UCP_CORPUS to the folder that holds reference/ and vectors/. See docs/project/contributing.md.",
    );
    error.stack = error.message;
    throw error;
  }
  return resolve(corpus, ...parts);
}

export function referenceDates(): string[] {
  return readdirSync(corpusPath("reference", "ucp"))
    .filter((name) => /^\d/.test(name))
    .sort();
}

export function referenceSource(date: string): string {
  return corpusPath("reference", "ucp", date, "source");
}
