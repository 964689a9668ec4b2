import { createReadStream, statSync } from "node:fs";
import { DiagnosticError, fileDiagnostic, type ParsedDocument, parseFile, parseStream } from "@ucp/core";
import type { Context } from "../support/context.js";

const STDIN = "<stdin>";
const JSON_LINES = /\.(jsonl|ndjson|jsonlines)$/i;

/** One file, or standard input. */
export class Input {
  readonly file: string;
  bytesRead = 0;
  size: number | undefined;

  constructor(
    readonly path: string,
    readonly context: Context,
    readonly isLines = JSON_LINES.test(path),
  ) {
    this.file = path === "-" ? STDIN : path;
  }

  /** Its documents, a batch at a time. Input that cannot be read is one failed document. */
  async *batches(): AsyncGenerator<ParsedDocument[]> {
    const { path, file, isLines } = this;
    try {
      const stats = path === "-" ? undefined : statSync(path);
      if (stats?.isFile()) this.size = stats.size;
      if (stats?.isFile() && !isLines) yield [{ parsed: parseFile(path) }];
      else
        yield* parseStream(file, this.#count(stats ? createReadStream(path) : this.context.stdin), isLines);
    } catch (thrown) {
      const isSystemError = (thrown as NodeJS.ErrnoException).syscall !== undefined;
      if (!isSystemError && !(thrown instanceof DiagnosticError)) throw thrown;
      const diagnostics =
        thrown instanceof DiagnosticError ? [...thrown.diagnostics] : [fileDiagnostic("read", file, thrown)];
      yield [{ parsed: { ok: false, diagnostics } }];
    }
  }

  async *#count(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }
}
