import { readFileSync } from "node:fs";
import { type Direction, type Json, parsePointer } from "@ucp/core";
import { corpusPath } from "./corpus.js";

export interface Patch {
  op: "add" | "remove" | "replace";
  path: string;
  value?: Json;
}

export interface Mutant {
  patch: Patch;
  valid: boolean;
  format_error?: boolean;
  ucp_schema_accepts?: boolean;
}

export interface Vector {
  schemas: string[];
  direction: Direction;
  op: string;
  payload: Json;
  valid: boolean;
  format_error?: boolean;
  mutants: Mutant[];
}

export interface VectorCase {
  payload: Json;
  /** The verdict while `format` is only an annotation. */
  valid: boolean;
  validWithFormats: boolean;
  mutant?: Mutant;
}

export function readVectors(date: string): Vector[] {
  const lines = readFileSync(corpusPath("vectors", `${date}.jsonl`), "utf8").split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** The example itself, then each of its mutants. */
export function casesOf(vector: Vector): VectorCase[] {
  const { payload, valid } = vector;
  return [
    { payload, valid, validWithFormats: valid && !vector.format_error },
    ...vector.mutants.map((mutant) => ({
      payload: applyPatch(payload, mutant.patch),
      valid: mutant.valid,
      validWithFormats: mutant.valid && !mutant.format_error,
      mutant,
    })),
  ];
}

function applyPatch(payload: Json, patch: Patch): Json {
  const path = parsePointer(patch.path);
  const last = path.pop();
  const value = patch.value ?? null;
  if (last === undefined) return value;
  const result = structuredClone(payload);
  let parent = result as Record<string, Json>;
  for (const step of path) parent = parent[step] as Record<string, Json>;
  if (Array.isArray(parent)) {
    const index = last === "-" ? parent.length : Number(last);
    parent.splice(index, patch.op === "add" ? 0 : 1, ...(patch.op === "remove" ? [] : [value]));
  } else if (patch.op === "remove") delete parent[last];
  else parent[last] = value;
  return result;
}
