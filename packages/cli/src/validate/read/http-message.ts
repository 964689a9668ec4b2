import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import type { ByteSource } from "./byte-source.js";

const START_LINE = /^(?:\xef\xbb\xbf)?\s*(HTTP\/\d[\d.]* \d{3}|[A-Z]+ \S+ HTTP\/\d)/;
const BLANK_LINE = /\n[ \t]*\r?\n|\r\r(?!\n)|\n\r\r\n/;
const MAX_HEADER_BYTES = 2 ** 20;

export function isHttpMessage(start: string): boolean {
  return START_LINE.test(start);
}

/**
 * Takes off the headers that `curl -i` prints, with those of each redirect, proxy and 100 Continue before them.
 * Gives the number of lines that they took.
 */
export async function skipHeaders(file: string, source: ByteSource): Promise<number> {
  let lines = 0;
  let status = "";
  while (isHttpMessage(await source.start())) {
    const hasEnd = (bytes: Buffer): boolean =>
      bytes.length > MAX_HEADER_BYTES || BLANK_LINE.test(bytes.toString("latin1"));
    const head = (await source.peek(hasEnd)).toString("latin1");
    const end = BLANK_LINE.exec(head);
    const length = end ? end.index + end[0].length : head.length;
    status = START_LINE.exec(head)?.[1] ?? "";
    lines += head.slice(0, length).match(/\r*\n|\r/g)?.length ?? 0;
    source.replaceStart(length);
  }
  if ((await source.start()).trim() !== "") return lines;
  const message = `This HTTP message (${status}) has no body.`;
  throw new DiagnosticError(errorDiagnostic("invalid-json", message, adviceOn(status), { file }));
}

function adviceOn(startLine: string): string {
  const status = startLine.startsWith("HTTP/") ? Number(startLine.slice(-3)) : 0;
  if (status === 429 || status === 503)
    return "The server turned the request away for now. Send it again later, after any Retry-After.";
  if (status >= 400)
    return "The request failed, and the status is the whole answer, so there is nothing to check.";
  if ([202, 204, 304].includes(status)) return "That is usual for this status, so there is nothing to check.";
  if (status >= 300) return "It is a redirect, which curl -L follows.";
  return "A blank line must part the headers from the body. curl -I asks for no body.";
}
