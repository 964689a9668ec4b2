import { DiagnosticError, LIMITS, type ParsedDocument } from "@ucp/core";
import { lineBlocks, parseUtf8 } from "@ucp/core/internal/load/line-blocks";
import { tooLarge } from "@ucp/core/internal/load/parse-limits";

const FIELD = "data:";
/** An event that keeps the connection open, or in MCP's older transport names the endpoint, holds no JSON. */
const NO_DOCUMENT = /^(ping|endpoint|heartbeat|keep-?alive)$/;

export function isEventStream(start: string): boolean {
  return /^(\xef\xbb\xbf)?\s*(event|data|id|retry|):/.test(start);
}

/** The data of each server-sent event. Field names turn into spaces, so that lines and columns hold. */
export async function* eventsIn(
  file: string,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<ParsedDocument[]> {
  let [data, type, dataLine, lastLine] = ["", "", 0, 0];
  const documents: ParsedDocument[] = [];
  const dispatch = (): void => {
    if (!/^\s*(\[DONE\]\s*)?$/.test(data) && !NO_DOCUMENT.test(type)) {
      documents.push({ parsed: parseUtf8(file, Buffer.from(data, "latin1")), line: dataLine });
    }
    [data, type] = ["", ""];
  };
  for await (const { bytes, firstLine, separator } of lineBlocks(file, chunks)) {
    const lines = Buffer.from(bytes)
      .toString("latin1")
      .replace(/^\xef\xbb\xbf/, "")
      .split(String.fromCharCode(separator));
    if (lines.at(-1) === "") lines.pop();
    for (const [index, text] of lines.entries()) {
      const line = firstLine + index;
      if (text.trim() === "") dispatch();
      else if (text.startsWith("event:")) type = text.slice("event:".length).trim();
      else if (text.startsWith(FIELD)) {
        if (data === "") [dataLine, lastLine] = [line, line];
        data += "\n".repeat(line - lastLine) + " ".repeat(FIELD.length) + text.slice(FIELD.length);
        lastLine = line;
        if (data.length > LIMITS.bytes) throw new DiagnosticError(tooLarge({ file, line }));
      }
    }
    yield documents.splice(0);
  }
  dispatch();
  yield documents;
}
