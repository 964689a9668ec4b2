import { isAscii, isUtf8 } from "node:buffer";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "@ucp/core";
import { lineBlocks } from "@ucp/core/internal/load/line-blocks";
import { decodeStrictly } from "@ucp/core/internal/load/parse-encoding";

/**
 * A table's text as UTF-8, in whole lines. Spreadsheets save Windows-1252 without saying so, and it shows only
 * at the first byte that UTF-8 forbids. Up to there the two agree, unless the file mixes them.
 */
export async function* decoded(
  file: string,
  chunks: AsyncIterable<Buffer>,
  encoding: string | undefined,
  warnings: Diagnostic[],
): AsyncGenerator<Uint8Array> {
  let decoder = encoding === undefined || /^utf-?16/i.test(encoding) ? undefined : new TextDecoder(encoding);
  let isKnownUtf8 = decoder?.encoding === "utf-8";
  if (isKnownUtf8) decoder = undefined;
  for await (const { bytes, firstLine } of lineBlocks(file, chunks)) {
    if (!decoder && !isUtf8(bytes)) {
      const fault = decodeStrictly(file, bytes, "utf-8") as Diagnostic;
      const place = { file, line: firstLine + (fault.place?.line ?? 1) - 1 };
      if (isKnownUtf8 || /^[\0-\x7f]*[^\0-\x7f\ufffd]/.test(Buffer.from(bytes).toString())) {
        const message = "These bytes are not UTF-8, though the text before them is.";
        const remedy = "Save the whole file as UTF-8, or name its code page with --encoding.";
        throw new DiagnosticError(errorDiagnostic("invalid-encoding", message, remedy, place));
      }
      decoder = new TextDecoder("windows-1252");
      const message = "This table is not UTF-8, so it was read as Windows-1252.";
      const remedy = "Save it as UTF-8, or name another code page with --encoding.";
      warnings.push({ code: "legacy-encoding", severity: "warning", message, remedy, place });
    }
    isKnownUtf8 ||= !decoder && !isAscii(bytes);
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1, which has no euro sign.
    yield decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes;
  }
}
