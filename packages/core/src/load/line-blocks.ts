import { isAscii, isUtf8 } from "node:buffer";
import { DiagnosticError } from "../diagnostics/diagnostic.js";
import type { Parsed } from "./parse.js";
import { decodeStrictly } from "./parse-encoding.js";
import { parseJson } from "./parse-json.js";
import { LIMITS, tooLarge } from "./parse-limits.js";

export interface ParsedDocument {
  /** Places in it count lines from the document's own start. */
  readonly parsed: Parsed;
  /** Its line in JSON Lines. A document that is the whole input has none. */
  readonly line?: number;
}

/** Whole lines of UTF-8 that are not parsed yet, so that another thread can do that. */
export interface LineBlock {
  readonly bytes: Uint8Array;
  readonly firstLine: number;
  readonly separator: number;
}

const [LF, CR] = [0x0a, 0x0d];

export async function* lineBlocks(file: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<LineBlock> {
  let pieces: Buffer[] = [];
  let held = 0;
  let firstLine = 1;
  let separator: number | undefined;
  for await (const chunk of chunks) {
    // Only a file that has carriage returns and no line feed ends its lines with them.
    const endedWithCr = pieces.at(-1)?.at(-1) === CR && chunk.length > 0;
    separator ??= chunk.includes(LF)
      ? LF
      : endedWithCr || chunk.subarray(0, -1).includes(CR)
        ? CR
        : undefined;
    const end = separator === undefined ? 0 : chunk.lastIndexOf(separator) + 1;
    if (separator !== undefined && end > 0) {
      const bytes = Buffer.concat([...pieces, chunk.subarray(0, end)]);
      const block = { bytes, firstLine, separator };
      for (let at = bytes.indexOf(separator); at >= 0; at = bytes.indexOf(separator, at + 1)) firstLine++;
      [pieces, held] = [[], 0];
      yield block;
    }
    if (end < chunk.length) pieces.push(chunk.subarray(end));
    held += chunk.length - end;
    if (held > LIMITS.bytes) throw new DiagnosticError(tooLarge({ file, line: firstLine }));
  }
  if (held > 0) yield { bytes: Buffer.concat(pieces), firstLine, separator: separator ?? LF };
}

/** Parses one line at a time, so that each value can be freed young. Blank lines are passed over. */
export function* documentsIn(file: string, block: LineBlock): Generator<ParsedDocument> {
  const bytes = Buffer.from(block.bytes.buffer, block.bytes.byteOffset, block.bytes.length);
  const encoding = isAscii(bytes) ? "latin1" : "utf8";
  const isSound = encoding === "latin1" || isUtf8(bytes);
  for (let [start, line] = [0, block.firstLine]; start < bytes.length; line++) {
    const found = bytes.indexOf(block.separator, start);
    const end = found < 0 ? bytes.length : found;
    const text = bytes.toString(encoding, start, end);
    if (isSound && text[0] === "{") yield { parsed: parseJson({ file, text }), line };
    else if (/\S/.test(text)) yield { parsed: parseUtf8(file, bytes.subarray(start, end)), line };
    start = end + 1;
  }
}

export function parseUtf8(file: string, bytes: Uint8Array): Parsed {
  const text = decodeStrictly(file, bytes, "utf-8");
  return typeof text === "string" ? parseJson({ file, text }) : { ok: false, diagnostics: [text] };
}
