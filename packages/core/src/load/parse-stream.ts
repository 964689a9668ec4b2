import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { documentsIn, type LineBlock, lineBlocks, type ParsedDocument, parseUtf8 } from "./line-blocks.js";
import { encodingOf, unreadableFormat } from "./parse-encoding.js";
import { LIMITS, tooLarge } from "./parse-limits.js";

export type { ParsedDocument };

type Chunks = AsyncIterable<Uint8Array>;

const SIGNATURE_BYTES = 4;

/**
 * Reads JSON Lines in constant memory, a batch for each chunk, and passes over blank lines.
 * Unless `lines` is set, input counts as JSON Lines only if its first line is a whole value and more follows.
 */
export async function* parseStream(
  file: string,
  chunks: Chunks,
  lines: boolean,
): AsyncGenerator<ParsedDocument[]> {
  for await (const part of splitStream(file, asUtf8(file, chunks), lines)) {
    yield Array.isArray(part) ? part : [...documentsIn(file, part)];
  }
}

/** As `parseStream`, but JSON Lines are left in blocks. */
export async function* splitStream(
  file: string,
  chunks: AsyncIterable<Buffer>,
  lines: boolean,
): AsyncGenerator<LineBlock | ParsedDocument[]> {
  const held: LineBlock[] = [];
  const opening: ParsedDocument[] = [];
  let heldBytes = 0;
  let isLines = lines;
  for await (const block of lineBlocks(file, chunks)) {
    if (lines && block.firstLine === 1) refuseIndented(file, Buffer.from(block.bytes.subarray(0, 16)));
    held.push(block);
    if (!isLines) {
      heldBytes += block.bytes.length;
      if (heldBytes > LIMITS.bytes) throw new DiagnosticError(tooLarge({ file }));
      for (const document of opening.length < 2 ? documentsIn(file, block) : []) {
        if (opening.push(document) === 2) break;
      }
      isLines = opening.length === 2 && opening[0]?.parsed.ok === true;
    }
    if (isLines) yield* held.splice(0);
  }
  if (!isLines) yield [{ parsed: parseUtf8(file, Buffer.concat(held.map(({ bytes }) => bytes))) }];
}

/** Read as lines, one indented document would give an error for each of them and none for the cause. */
function refuseIndented(file: string, start: Buffer): void {
  if (!/^\s*[[{]\r?\n[ \t]/.test(start.toString("utf8", 0, 16))) return;
  const message = "This is indented JSON, but JSON Lines has one whole document on each line.";
  const remedy = "Write each document on one line, or name the file *.json if it is one document.";
  throw new DiagnosticError(errorDiagnostic("invalid-json", message, remedy, { file, line: 1 }));
}

/** Converts UTF-16, and refuses what is no text. */
export async function* asUtf8(file: string, chunks: Chunks): AsyncGenerator<Buffer> {
  let head = Buffer.alloc(0);
  let convert: ((bytes: Uint8Array) => Buffer) | undefined;
  for await (const chunk of chunks) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < SIGNATURE_BYTES) continue;
    convert = converterFor(file, head);
    yield convert(head);
  }
  if (!convert) yield converterFor(file, head)(head);
}

function converterFor(file: string, head: Buffer): (bytes: Uint8Array) => Buffer {
  const fault = unreadableFormat(file, head);
  if (fault) throw new DiagnosticError(fault);
  const encoding = encodingOf(head);
  if (encoding === "utf-8") return (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const decoder = new TextDecoder(encoding);
  return (bytes) => Buffer.from(decoder.decode(bytes, { stream: true }));
}
