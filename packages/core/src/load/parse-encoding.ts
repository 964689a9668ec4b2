import { type Diagnostic, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { placeAtOffset } from "./locate.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const REMEDY = "Save the file as UTF-8 text.";
const UNPACK = "Unpack it first.";
const EXPORT = "Export it as CSV, or as JSON.";
const CHECK = "Check what was saved or served.";
/** Each is tested on the first bytes, read as Latin-1. */
const SIGNATURES: readonly [start: string, what: string, remedy: string][] = [
  ["\x1f\x8b", "compressed with gzip", "Unpack it first. Only the payloads of ucpc validate may be gzipped."],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK],
  ["BZh9", "compressed with bzip2", UNPACK],
  ["\xfd7zX", "compressed with xz", UNPACK],
  ["7z\xbc\xaf", "a 7z archive", UNPACK],
  [
    "PK\x03\x04",
    "a zip archive or an office document, such as an xlsx workbook",
    `Unpack an archive. For a workbook: ${EXPORT}`,
  ],
  ["\xd0\xcf\x11\xe0", "an older office document, such as an xls workbook", EXPORT],
  ["PAR1", "a Parquet table", "Check a table with ucpc validate FILE --schema FILE."],
  ["Obj\x01", "an Avro file", EXPORT],
  ["%PDF", "a PDF document", CHECK],
  ["{\\rtf", "in Rich Text Format", "Save it as plain text."],
  ["\x89PNG", "a PNG image", CHECK],
  ["\xff\xd8\xff", "a JPEG image", CHECK],
  ["\xff\xfe\0\0", "in UTF-32", REMEDY],
  ["\0\0", "in UTF-32, or is not text", REMEDY],
];

/** Reads the byte order mark. Without one, the zero byte of a first ASCII character gives UTF-16 away. */
export function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Decodes UTF-8 or UTF-16, and drops a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Names a kind of file that its first bytes show to be unreadable. */
export function unreadableFormat(file: string, bytes: Uint8Array): Diagnostic | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 8));
  const [, what, remedy = ""] = SIGNATURES.find(([start]) => head.startsWith(start)) ?? [];
  return what ? errorDiagnostic("invalid-encoding", `This file is ${what}.`, remedy, { file }) : undefined;
}

/** Refuses bytes that the encoding does not allow, because guessing a code page would change the data. */
export function decodeStrictly(
  file: string,
  bytes: Uint8Array,
  encoding: Encoding = encodingOf(bytes),
): string | Diagnostic {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const { line, column } = placeAtOffset({ file, text }, Math.max(0, text.indexOf("\ufffd")));
    const cause =
      encoding === "utf-8" ? "may be in a legacy code page such as Windows-1252" : "may be cut short";
    const message = `These bytes are not ${encoding.toUpperCase()}: the file ${cause}.`;
    return errorDiagnostic("invalid-encoding", message, REMEDY, { file, line, column });
  }
}
