import { readFileSync } from "node:fs";
import { type Diagnostic, errorDiagnostic, fileDiagnostic } from "../diagnostics/diagnostic.js";
import type { Json } from "../json.js";
import { jsoncParser, yamlParser } from "./libraries.js";
import { isYamlFile, placeAtOffset } from "./locate.js";

export type Parsed = { ok: true; text: string; value: Json } | { ok: false; diagnostics: Diagnostic[] };

/** Decodes UTF-8 or UTF-16, and drops a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const littleEndian = bytes[0] === 0xff && bytes[1] === 0xfe;
  const bigEndian = bytes[0] === 0xfe && bytes[1] === 0xff;
  return new TextDecoder(littleEndian ? "utf-16le" : bigEndian ? "utf-16be" : "utf-8").decode(bytes);
}

export function parseFile(file: string): Parsed {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    return { ok: false, diagnostics: [fileDiagnostic("read", file, cause)] };
  }
  return parseText(file, decodeText(bytes));
}

/** Parses YAML if the file's name says so, and JSON otherwise. */
export function parseText(file: string, text: string): Parsed {
  return isYamlFile(file) ? parseYaml(file, text) : parseJson(file, text);
}

function parseJson(file: string, text: string): Parsed {
  try {
    return { ok: true, text, value: JSON.parse(text) };
  } catch {
    const faults: import("jsonc-parser").ParseError[] = [];
    jsoncParser().parse(text, faults, { disallowComments: true });
    const place = placeAtOffset({ file, text }, faults[0]?.offset ?? 0);
    const fault = errorDiagnostic(
      "invalid-json",
      "This is not valid JSON.",
      "Correct the syntax here.",
      place,
    );
    return { ok: false, diagnostics: [fault] };
  }
}

function parseYaml(file: string, text: string): Parsed {
  const document = yamlParser().parseDocument(text, { prettyErrors: false });
  const diagnostics = document.errors.map(({ message, pos }) =>
    errorDiagnostic(
      "invalid-yaml",
      `${message}.`,
      "Correct the YAML here.",
      placeAtOffset({ file, text }, pos[0]),
    ),
  );
  return diagnostics.length > 0 ? { ok: false, diagnostics } : { ok: true, text, value: document.toJS() };
}
