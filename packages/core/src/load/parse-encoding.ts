import { type Diagnostic, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { placeAtOffset } from "./locate.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const REMEDY = "Save the file as UTF-8 text.";
const SIGNATURES: readonly [bytes: number[], what: string][] = [
  [[0x1f, 0x8b], "compressed with gzip"],
  [[0x50, 0x4b, 0x03, 0x04], "a zip archive or an office document"],
  [[0xff, 0xfe, 0, 0], "in UTF-32"],
  [[0, 0], "in UTF-32, or is not text"],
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
  const what = SIGNATURES.find(([signature]) => signature.every((byte, at) => bytes[at] === byte))?.[1];
  return what ? errorDiagnostic("invalid-encoding", `This file is ${what}.`, REMEDY, { file }) : undefined;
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
