import { printable } from "@ucp/core/internal/diagnostics/format";
import { Node } from "@ucp/protocol/json/node";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Exchange } from "@ucp/server";

const MOST_NOTES = 5;

/** Gathers what there is to say of each request, and writes it as one line. */
export class RequestLog {
  readonly #notes = new WeakMap<Request, string[]>();
  readonly #write: ((line: string) => void) | undefined;

  constructor(write: ((line: string) => void) | undefined) {
    this.#write = write;
  }

  line(text: string): void {
    this.#write?.(printable(text.replace(/\s*\n\s*/g, " ")));
  }

  note(request: Request, ...notes: string[]): void {
    this.#notes.set(request, [...(this.#notes.get(request) ?? []), ...notes]);
  }

  /** A checkout's or a cart's status, errors and warnings. The server reports an error response itself. */
  noteResult(request: Request, result: unknown): void {
    const payload = new Node(result);
    if (payload.at("ucp", "status").value === "error") return;
    const problems = payload
      .at("messages")
      .items()
      .filter((message) => message.at("type").value !== "info");
    const state = [payload.at("id").text, payload.at("status").text].filter(Boolean).join(" ");
    this.note(
      request,
      ...(state ? [state] : []),
      ...problems.map((one) => `${one.at("code").text}: ${one.at("content").text}`),
    );
  }

  exchange(exchange: Exchange, status: number): void {
    const { request, transport, operation, issues = [], code, content, replayed, durationMs = 0 } = exchange;
    const refusal = code === undefined || issues.length > 0 ? [] : [`${code}: ${content}`];
    const notes = [
      ...(replayed ? ["replayed"] : []),
      ...refusal,
      ...issues.map(({ path, message }) => `${toJsonPath(path)}: ${message}`),
      ...(this.#notes.get(request) ?? []),
    ];
    if (notes.length > MOST_NOTES)
      notes.splice(MOST_NOTES, Infinity, `and ${notes.length - MOST_NOTES} more`);
    const what = operation
      ? `${transport} ${operation}`
      : `${request.method} ${new URL(request.url).pathname}`;
    this.line([`${status} ${what} ${Math.round(durationMs)} ms`, ...notes].join(" | "));
  }
}
