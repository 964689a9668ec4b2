import { DiagnosticError, errorDiagnostic } from "@ucp/core";

/** A stream of bytes whose start can be looked at before anything reads it. */
export class ByteSource implements AsyncIterable<Buffer> {
  readonly #rest: AsyncIterator<Uint8Array>;
  #head: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#rest = chunks[Symbol.asyncIterator]();
  }

  /** Waits for no more than it must, because the other end of a pipe may be slow. */
  async peek(isEnough: (head: Buffer) => boolean): Promise<Buffer> {
    while (!isEnough(this.#head)) {
      const { done, value } = await this.#rest.next();
      if (done) break;
      this.#head = Buffer.concat([this.#head, value]);
    }
    return this.#head;
  }

  /** Up to 256 bytes as Latin-1, which tell the format. */
  async start(): Promise<string> {
    const head = await this.peek((bytes) => bytes.length >= 256 || bytes.includes("\n", 4));
    return head.toString("latin1", 0, 256);
  }

  replaceStart(length: number, text = ""): void {
    this.#head = Buffer.concat([Buffer.from(text), this.#head.subarray(length)]);
  }

  async close(): Promise<void> {
    await this.#rest.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    try {
      if (this.#head.length > 0) yield this.#head;
      for (let next = await this.#rest.next(); !next.done; next = await this.#rest.next()) {
        yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length);
      }
    } finally {
      await this.close();
    }
  }
}

export async function* gunzipped(file: string, source: ByteSource): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  const { pipeline } = await import("node:stream");
  try {
    yield* pipeline(source, createGunzip({ chunkSize: 2 ** 18 }), () => {});
  } catch (thrown) {
    const { code = "" } = thrown as NodeJS.ErrnoException;
    if (!code.startsWith("Z_")) throw thrown;
    const message = `This gzip file is ${code === "Z_BUF_ERROR" ? "cut short" : "damaged"}.`;
    throw new DiagnosticError(
      errorDiagnostic("invalid-encoding", message, "Download or compress it again.", { file }),
    );
  }
}
