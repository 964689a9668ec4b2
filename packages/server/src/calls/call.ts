import type { Issue, Path } from "@ucp/protocol/json/issue";
import type { Checked } from "@ucp/standalone/services/api";
import type { Exchange } from "../context.js";
import type { StoredAnswer } from "../idempotency/record.js";
import type { Operation } from "../offer/operations.js";
import type { Bindings } from "../offer/services.js";

/** A request's values, checked and stripped. */
export interface Input {
  /** One for each of the operation's `idNames`. */
  readonly ids: Readonly<Record<string, unknown>>;
  readonly query: Readonly<Record<string, unknown>>;
  readonly body: unknown;
  readonly idempotencyKey: string | undefined;
}

/** What a transport makes of a request. */
export interface Call {
  readonly exchange: Exchange;
  readonly operation: Operation;
  readonly profileUrl: string;
  /** The path and query, as they were sent. */
  readonly target: string;
  readonly rawBody: Uint8Array;
  /** The body as it was sent, and where the paths of issues have it. */
  readonly body: unknown;
  readonly bodyPath: Path;
  /** Checks the request as if this were its body. */
  read(bindings: Bindings, body: unknown): Checked<Input>;
  /** What a retry must repeat to be the same request. */
  payload(): string | Uint8Array;
}

/** A response in the platform's release, or why the request is invalid. All else is a `ProtocolError`. */
export type Outcome = StoredAnswer | { readonly issues: readonly Issue[] };
