import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import type { Parsed } from "./parse.js";
import { decodeStrictly, encodingOf, unreadableFormat } from "./parse-encoding.js";
import { parseJson } from "./parse-json.js";
import { LIMITS, tooLarge } from "./parse-limits.js";

export interface ParsedDocument {
  /** Places in it count lines from the document's own start. */
  readonly parsed: Parsed;
  /** Its line in JSON Lines. A document that is the whole input has none. */
  readonly line?: number;
}

type Chunks = AsyncIterable<Uint8Array>;

const [LF, CR] = [0x0a, 0x0d];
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
  const splitter = new LineSplitter(file);
  let held: Buffer[] | undefined = lines ? undefined : [];
  let heldBytes = 0;
  let isOneDocument = false;
  let isFirst = true;
  let batch: ParsedDocument[] = [];
  for await (const chunk of asUtf8(file, chunks)) {
    if (lines && isFirst) refuseIndented(file, chunk);
    isFirst = false;
    if (!isOneDocument) batch = batch.concat(splitter.push(chunk));
    if (held) {
      held.push(chunk);
      heldBytes += chunk.length;
      if (heldBytes > LIMITS.bytes) throw new DiagnosticError(tooLarge({ file }));
      isOneDocument = batch[0]?.parsed.ok === false;
      if (isOneDocument || batch.length < 2) continue;
      held = undefined;
    }
    yield batch;
    batch = [];
  }
  if (!isOneDocument) batch = batch.concat(splitter.end());
  if (!held || (batch.length > 1 && batch[0]?.parsed.ok)) yield batch;
  else yield [{ parsed: parseUtf8(file, Buffer.concat(held)) }];
}

/** Read as lines, one indented document would give an error for each of them and none for the cause. */
function refuseIndented(file: string, start: Buffer): void {
  if (!/^\s*[[{]\r?\n[ \t]/.test(start.toString("utf8", 0, 16))) return;
  const message = "This is indented JSON, but JSON Lines has one whole document on each line.";
  const remedy = "Write each document on one line, or name the file *.json if it is one document.";
  throw new DiagnosticError(errorDiagnostic("invalid-json", message, remedy, { file, line: 1 }));
}

class LineSplitter {
  #pieces: Buffer[] = [];
  #bytes = 0;
  #line = 0;
  #separator: number | undefined;

  constructor(readonly file: string) {}

  push(next: Buffer): ParsedDocument[] {
    const documents: ParsedDocument[] = [];
    const isUndecided = this.#separator === undefined && this.#pieces.at(-1)?.at(-1) === CR;
    const chunk = isUndecided ? Buffer.concat([...this.#pieces.splice(0), next]) : next;
    // Only a file that has carriage returns and no line feed ends its lines with them.
    this.#separator ??= chunk.includes(LF) ? LF : chunk.subarray(0, -1).includes(CR) ? CR : undefined;
    const separator = this.#separator ?? LF;
    let start = 0;
    for (let end = chunk.indexOf(separator); end >= 0; end = chunk.indexOf(separator, start)) {
      this.#finishLine(chunk.subarray(start, end), documents);
      start = end + 1;
    }
    if (start < chunk.length) this.#pieces.push(chunk.subarray(start));
    this.#bytes += chunk.length - start;
    if (this.#bytes > LIMITS.bytes)
      throw new DiagnosticError(tooLarge({ file: this.file, line: this.#line + 1 }));
    return documents;
  }

  end(): ParsedDocument[] {
    const documents: ParsedDocument[] = [];
    this.#finishLine(Buffer.alloc(0), documents);
    return documents;
  }

  #finishLine(tail: Buffer, documents: ParsedDocument[]): void {
    const bytes = this.#pieces.length === 0 ? tail : Buffer.concat([...this.#pieces.splice(0), tail]);
    this.#bytes = 0;
    this.#line++;
    const text = bytes.toString();
    if (/\S/.test(text)) documents.push({ parsed: parseUtf8(this.file, bytes, text), line: this.#line });
  }
}

function parseUtf8(file: string, bytes: Buffer, loose: string = bytes.toString()): Parsed {
  const isPlain = !loose.startsWith("\ufeff") && !loose.includes("\ufffd");
  const text = isPlain ? loose : decodeStrictly(file, bytes, "utf-8");
  return typeof text === "string" ? parseJson({ file, text }) : { ok: false, diagnostics: [text] };
}

async function* asUtf8(file: string, chunks: Chunks): AsyncGenerator<Buffer> {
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
