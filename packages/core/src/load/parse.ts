import { readFileSync, statSync } from "node:fs";
import type { Json } from "@ucp/protocol/json/value";
import { type Diagnostic, fileDiagnostic } from "../diagnostics/diagnostic.js";
import { isYamlFile } from "./locate.js";
import { decodeStrictly, unreadableFormat } from "./parse-encoding.js";
import { parseJson } from "./parse-json.js";
import { LIMITS, tooLarge } from "./parse-limits.js";
import { parseYaml } from "./parse-yaml.js";

export { decodeText } from "./parse-encoding.js";
export { LIMITS } from "./parse-limits.js";
export { type ParsedDocument, parseStream } from "./parse-stream.js";

export type Parsed =
  | { ok: true; text: string; value: Json }
  | {
      ok: false;
      diagnostics: Diagnostic[];
      /** What a lenient parser reads, if the only faults are repeated keys and inexact numbers. */
      recovered?: { text: string; value: Json };
    };

export function parseFile(file: string): Parsed {
  let bytes: Uint8Array;
  try {
    if (statSync(file).size > LIMITS.bytes) return { ok: false, diagnostics: [tooLarge({ file })] };
    bytes = readFileSync(file);
  } catch (cause) {
    return { ok: false, diagnostics: [fileDiagnostic("read", file, cause)] };
  }
  return parseBytes(file, bytes);
}

/** Takes UTF-8 and UTF-16, with or without a byte order mark. */
export function parseBytes(file: string, bytes: Uint8Array): Parsed {
  const text = unreadableFormat(file, bytes) ?? decodeStrictly(file, bytes);
  return typeof text === "string" ? parseText(file, text) : { ok: false, diagnostics: [text] };
}

/** Parses YAML if the file's name says so, and JSON otherwise. */
export function parseText(file: string, text: string): Parsed {
  if (text.length > LIMITS.bytes) return { ok: false, diagnostics: [tooLarge({ file })] };
  const source = { file, text: text.startsWith("\ufeff") ? text.slice(1) : text };
  return isYamlFile(file) ? parseYaml(source) : parseJson(source);
}
