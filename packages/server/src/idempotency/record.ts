import { isRecord } from "@ucp/protocol/json/value";

const VERSION = 1;

/** What a handler's run came to, in no transport's envelope. */
export interface StoredAnswer {
  readonly status: number;
  readonly body: string;
}

export type IdempotencyRecord =
  | { readonly state: "running"; readonly fingerprint: string; readonly startedAt: number }
  | ({ readonly state: "done"; readonly fingerprint: string } & StoredAnswer);

const headOf = (state: IdempotencyRecord["state"], fingerprint: string): string =>
  `{"version":${VERSION},"state":"${state}","fingerprint":${JSON.stringify(fingerprint)}`;

/** `owner`, which needs no escaping, makes the text unique, so that only the request that claimed a key can release it. */
export function runningRecord(fingerprint: string, startedAt: number, owner: string): string {
  return `${headOf("running", fingerprint)},"startedAt":${startedAt},"owner":"${owner}"}`;
}

/** A line of JSON and then the body, which so needs no escaping and is replayed byte for byte. */
export function doneRecord(fingerprint: string, { status, body }: StoredAnswer): string {
  // `join` makes one flat string, where `+` would keep each part for the collector to visit.
  return [headOf("done", fingerprint), ',"status":', status, "}\n", body].join("");
}

/** Throws on any other text: to take it for no record could run a handler twice. */
export function readRecord(text: string): IdempotencyRecord {
  const end = text.indexOf("\n");
  const { version, state, fingerprint, startedAt, status } = parseHead(end < 0 ? text : text.slice(0, end));
  if (typeof version === "number" && version > VERSION) {
    throw new Error(`An idempotency record has version ${version}. Upgrade @ucp/server to read it.`);
  }
  if (version === VERSION && typeof fingerprint === "string") {
    if (state === "running" && typeof startedAt === "number") return { state, fingerprint, startedAt };
    if (state === "done" && typeof status === "number" && end >= 0) {
      return { state, fingerprint, status, body: text.slice(end + 1) };
    }
  }
  throw new Error("The idempotency store gave something that is not a record. Give it keys of its own.");
}

function parseHead(line: string): Record<string, unknown> {
  try {
    const head: unknown = JSON.parse(line);
    return isRecord(head) ? head : {};
  } catch {
    return {};
  }
}
