import { closeSync, openSync, readSync, statSync } from "node:fs";
import {
  type Diagnostic,
  DiagnosticError,
  fileDiagnostic,
  isYamlFile,
  LIMITS,
  type ParsedDocument,
  parseBytes,
} from "@ucp/core";
import { documentsIn, type LineBlock } from "@ucp/core/internal/load/line-blocks";
import { encodingOf } from "@ucp/core/internal/load/parse-encoding";
import { tooLarge } from "@ucp/core/internal/load/parse-limits";
import { asUtf8, splitStream } from "@ucp/core/internal/load/parse-stream";
import type { Context } from "../support/context.js";
import { ByteSource, gunzipped } from "./read/byte-source.js";
import { eventsIn, isEventStream } from "./read/event-stream.js";
import { isHttpMessage, skipHeaders } from "./read/http-message.js";
import { type TableSource, tableFormatOf } from "./tables/table.js";

const STDIN = "<stdin>";
const JSON_LINES = /\.(jsonl|ndjson|jsonlines)$/i;
const CHUNK_BYTES = 2 ** 18;

/** What an input holds, a piece at a time. */
export type Part = ParsedDocument[] | LineBlock;

/** One file, or standard input. Its first bytes tell its format, and then its name. */
export class Input {
  readonly file: string;
  bytesRead = 0;
  size: number | undefined;
  /** Without the suffix of its compression. */
  readonly #name: string;

  constructor(
    readonly path: string,
    readonly context: Context,
    readonly isLines = false,
  ) {
    this.file = path === "-" ? STDIN : path;
    this.#name = path.replace(/\.gz(ip)?$/i, "");
  }

  /** Its documents, a batch at a time. */
  async *batches(): AsyncGenerator<ParsedDocument[]> {
    for await (const part of this.parts(false))
      yield Array.isArray(part) ? part : [...documentsIn(this.file, part)];
  }

  /** Input that cannot be read is one failed document. */
  parts(withTables: false): AsyncGenerator<Part>;
  parts(withTables: true): AsyncGenerator<Part | TableSource>;
  async *parts(withTables: boolean): AsyncGenerator<Part | TableSource> {
    try {
      yield* this.#read(withTables);
    } catch (thrown) {
      yield [{ parsed: { ok: false, diagnostics: faultsOf(this.file, thrown) } }];
    }
  }

  async *#read(withTables: boolean): AsyncGenerator<Part | TableSource> {
    const { file } = this;
    const stored = new ByteSource(this.#chunks());
    let source = await this.#unpacked(stored);
    const isOversized =
      (this.size ?? 0) > LIMITS.bytes && /\.(json|ya?ml)$/i.test(this.path) && !this.isLines;
    if (isOversized) throw new DiagnosticError(tooLarge({ file }));
    if (encodingOf(await source.peek(({ length }) => length > 1)) !== "utf-8")
      source = new ByteSource(asUtf8(file, source));
    const headerLines = isHttpMessage(await source.start()) ? await skipHeaders(file, source) : 0;
    if (headerLines > 0) source = await this.#unpacked(source);
    const start = await source.start();
    const isYaml = isYamlFile(this.#name);
    const format = withTables && !this.isLines ? tableFormatOf(this.#name, start) : undefined;
    if (format === "parquet") {
      const isInPlace = source === stored && headerLines === 0 && this.size !== undefined;
      yield { format, bytes: source, path: isInPlace ? this.path : undefined };
      return stored.close();
    }
    source = new ByteSource(asUtf8(file, source));
    await source.start();
    // Blank lines stand in for the headers, so that a place has the line that it has in the file.
    source.replaceStart(0, "\n".repeat(headerLines));
    if (format) yield { format, bytes: source, path: undefined };
    else if (!isYaml && isEventStream(start)) yield* eventsIn(file, source);
    else if (this.isLines || JSON_LINES.test(this.#name)) yield* splitStream(file, source, true);
    else if (isYaml || (headerLines === 0 && this.size !== undefined && this.#name === this.path)) {
      yield [{ parsed: parseBytes(isYaml ? this.#name : file, await this.#whole(source)) }];
    } else yield* splitStream(file, source, false);
  }

  async #unpacked(source: ByteSource): Promise<ByteSource> {
    return (await source.start()).startsWith("\x1f\x8b")
      ? new ByteSource(gunzipped(this.file, source))
      : source;
  }

  async #whole(source: ByteSource): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of source) {
      size += chunk.length;
      if (size > LIMITS.bytes) throw new DiagnosticError(tooLarge({ file: this.file }));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** A file is read without a stream, which would take longer to start than a small file takes in all. */
  async *#chunks(): AsyncGenerator<Uint8Array> {
    if (this.path === "-") {
      for await (const chunk of this.context.stdin) {
        this.bytesRead += chunk.length;
        yield chunk;
      }
      return;
    }
    const stats = statSync(this.path);
    if (stats.isFile()) this.size = stats.size;
    const descriptor = openSync(this.path, "r");
    try {
      for (;;) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        const length = readSync(descriptor, chunk);
        if (length === 0) return;
        this.bytesRead += length;
        yield chunk.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  }
}

export function faultsOf(file: string, thrown: unknown): Diagnostic[] {
  if (thrown instanceof DiagnosticError) return [...thrown.diagnostics];
  if ((thrown as NodeJS.ErrnoException).syscall === undefined) throw thrown;
  return [fileDiagnostic("read", file, thrown)];
}
