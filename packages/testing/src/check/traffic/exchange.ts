import type { Path } from "@ucp/protocol/json/issue";
import type { Release } from "@ucp/protocol/versions/releases";
import type { FetchError, Reply } from "@ucp/wire/fetch/guarded-fetch";

/** What a request gets wrong on purpose, where its bytes alone do not tell. */
export type Probe =
  | "unknown-id"
  | "unknown-item"
  | "unknown-code"
  | "unreachable-profile"
  | "malformed-profile"
  | "unsupported-version"
  | "nothing-shared"
  | "own-signature"
  | "bad-signature"
  | "anonymous"
  /** A cancellation as another platform, or over another transport, than the flows use. */
  | "elsewhere";

export interface SentRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly body: string | undefined;
}

/** One request and its answer, made now or recorded earlier. */
export interface Exchange {
  readonly request: SentRequest;
  readonly response?: Reply | undefined;
  /** Why no response came. With neither, the response was not recorded. */
  readonly error?: FetchError | undefined;
  readonly probe?: Probe | undefined;
  /** Its place in a HAR file, from 1. */
  readonly entry?: number | undefined;
}

/** An exchange whose part in the protocol is known. */
export interface Subject {
  readonly exchange: Exchange;
  readonly release: Release;
  readonly operation: string;
  readonly transport?: string | undefined;
  /** Where the UCP payload lies in the response's body. */
  readonly root?: Path | undefined;
}

export function parseText(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

export function isJsonType(headers: Headers): boolean {
  return /^application\/([\w.-]+\+)?json\s*(;|$)/i.test(headers.get("content-type") ?? "");
}
