import { readFileSync } from "node:fs";
import { isObject } from "@ucp/protocol/json/value";
import { constrains } from "@ucp/standalone/json-schema/schema";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Document } from "./document.js";
import { decodeText } from "./parse.js";

const HAS_MEMBER = /[\w"]\s*:/;
const SCHEMA_WORD =
  /json-schema\.org|\$(id|ref|defs)\b|\b(properties|definitions|allOf|anyOf|oneOf|enum|openapi|openrpc|ucp)\W?\s*:|\btype\W?\s*:\W*(object|array|string|integer|number|boolean)\b/;

/** Whether a file that does not parse is plainly something else, as a tsconfig.json with comments is. */
export function isStrayFile(file: string, faults: readonly Diagnostic[]): boolean {
  if (!faults.every(({ code }) => code === "invalid-json" || code === "invalid-yaml")) return false;
  const text = decodeText(readFileSync(file));
  return HAS_MEMBER.test(text) && !SCHEMA_WORD.test(text);
}

/** Data that has a member named like a keyword, so that its author might have meant a schema. */
export function resemblesSchema({ kind, value }: Document): boolean {
  return (
    kind === "data" && isObject(value) && Object.keys(value).some((key) => key !== "type" && constrains(key))
  );
}

export function strayNote(file: string): Diagnostic {
  const message = "This file does not look like a schema, so it was passed over.";
  const remedy = 'If it is one, give it a "$schema". If not, you can move it out of this folder.';
  return { code: "not-a-schema", severity: "warning", message, remedy, place: { file } };
}
