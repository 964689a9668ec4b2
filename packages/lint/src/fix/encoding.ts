import { encodingOf } from "@ucp/core/internal/load/parse-encoding";

/** A text in the encoding of `original`, with a byte order mark if that has one. */
export function encodedLike(original: Uint8Array, text: string): Buffer {
  const encoding = encodingOf(original);
  const isMarked = new TextDecoder(encoding, { ignoreBOM: true })
    .decode(original.subarray(0, 4))
    .startsWith("\ufeff");
  const bytes = Buffer.from(isMarked ? `\ufeff${text}` : text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}
