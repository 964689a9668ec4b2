import { createHash } from "node:crypto";
import { join } from "node:path";
import { changesetOf, type Diff } from "@ucp/diff";
import { writeFileAtomically } from "../support/output.js";

/** Writes the changeset and gives its path. It is named after its text, so a second run adds no second file. */
export function writeChangeset(diff: Diff, packageName: string, folder: string): string {
  const text = changesetOf(diff, packageName);
  const file = join(folder, `schemas-${createHash("sha256").update(text).digest("hex").slice(0, 8)}.md`);
  writeFileAtomically(file, text);
  return file;
}
