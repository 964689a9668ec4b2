import { readFileSync } from "node:fs";
import { DiagnosticError, type Document, fileDiagnostic, type Place } from "@ucp/core";
import type { Analysis } from "../lint/analysis.js";
import { type LintFinding, type LintOptions, type LintResult, runRules } from "../lint/run.js";
import { applyRepairs } from "./apply.js";
import { encodedLike } from "./encoding.js";
import { repairFor } from "./repairs.js";

export interface FixPlan {
  /** Each file that changes, with the bytes that it has and those that it should have. */
  files: { file: string; before: Uint8Array; after: Uint8Array }[];
  /** Each repair, at the place of its finding. */
  fixes: { code: string; message: string; place: Place }[];
  /** The findings as the files are, and as they will be. */
  before: LintResult;
  after: LintResult;
}

/** Each repair removes a mistake, so this is only reached if two were to undo each other. */
const MOST_ROUNDS = 200;

/** Works out the safe repairs of a file or a folder, and writes nothing. It throws as `lint` does. */
export async function planFixes(path: string, options: LintOptions = {}): Promise<FixPlan> {
  const originals = new Map<string, Uint8Array>();
  const edited = new Map<string, string>();
  const fixes: FixPlan["fixes"] = [];
  const pending = new Map<string, string>();
  const onSet = (analysis: Analysis, findings: readonly LintFinding[]): void => {
    for (const document of analysis.documents) {
      const { file } = document;
      const repairs = findings.flatMap((finding) => {
        const repair = finding.place.file === file && repairFor(finding, document, analysis);
        return repair ? [{ ...repair, finding }] : [];
      });
      const original = repairs.length > 0 && (originals.get(file) ?? bytesOf(document));
      const { text, made } = original ? applyRepairs(document, repairs) : { text: "", made: [] };
      if (!original || made.length === 0) continue;
      originals.set(file, original);
      pending.set(file, text);
      for (const { message, finding } of made)
        fixes.push({ code: finding.code, message, place: finding.place });
    }
  };
  const before = await runRules(path, options, { onSet });
  let after = before;
  // One repair may bring the next mistake to light, as under a misspelt "properties".
  for (let round = 1; pending.size > 0; round++) {
    if (round > MOST_ROUNDS) throw new Error("The repairs do not come to an end.");
    for (const [file, text] of pending) edited.set(file, text);
    pending.clear();
    after = await runRules(path, options, { edited, onSet });
  }
  const files = [...originals].map(([file, bytes]) => ({
    file,
    before: bytes,
    after: encodedLike(bytes, edited.get(file) ?? ""),
  }));
  return { files, fixes, before, after };
}

/** Nothing unless the file can be written back exactly as it was read. */
function bytesOf({ file, text }: Document): Uint8Array | undefined {
  try {
    const bytes = readFileSync(file);
    return encodedLike(bytes, text).equals(bytes) ? bytes : undefined;
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("read", file, cause));
  }
}
