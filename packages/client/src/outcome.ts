import type { Loss } from "@ucp/convert";
import type { Issue } from "@ucp/protocol/json/issue";
import type { FetchErrorCode } from "@ucp/wire/fetch/guarded-fetch";
import type { ProfileErrorCode } from "@ucp/wire/profiles/profile-cache";
import type { SignatureErrorCode } from "@ucp/wire/signatures/verify";

/** What a conversion between releases could not carry. */
export type CallLoss = Loss & { readonly direction: "request" | "response" };

export interface Success<Value> {
  readonly ok: true;
  readonly value: Value;
  /** Empty unless the business speaks another release. */
  readonly losses: readonly CallLoss[];
  /** What is wrong with the response. Empty unless `lenient` is on. */
  readonly issues: readonly Issue[];
  /** The `kid` of the key that signed the response, if it was verified. */
  readonly signedBy?: string | undefined;
}

export type Outcome<Value> = Success<Value> | { readonly ok: false; readonly error: CallError };

export interface BusinessMessage {
  readonly type: string;
  readonly content: string;
  readonly code?: string;
  readonly severity?: string;
  readonly path?: string;
}

interface Problem<Kind, Code> {
  readonly kind: Kind;
  readonly code: Code;
  readonly message: string;
  /** The key that was sent. Pass it back to repeat a call whose fate is unknown. */
  readonly idempotencyKey?: string | undefined;
}

interface Answered {
  readonly status: number;
  readonly headers: Headers;
  /** As it arrived, parsed if it is JSON. */
  readonly body: unknown;
}

interface Explained extends Answered {
  readonly messages: readonly BusinessMessage[];
  /** Where the buyer can carry on in a browser. */
  readonly continueUrl?: string | undefined;
}

/** The business understood the call, and answered with an error response. */
export interface BusinessFailure extends Problem<"business", string>, Explained {}

/** An error status or a JSON-RPC error. */
export interface ProtocolFailure extends Problem<"protocol", string>, Explained {
  readonly rpcCode?: number | undefined;
  /** In seconds. */
  readonly retryAfter?: number | undefined;
}

/** No whole answer came. The business may or may not have acted. */
export interface NetworkFailure extends Problem<"network", FetchErrorCode> {
  readonly cause?: unknown;
}

/** The call was never sent. */
export interface RequestFailure
  extends Problem<"request", "invalid_request" | "capabilities_incompatible" | "not_convertible"> {
  readonly issues: readonly Issue[];
}

/** An answer came that cannot be trusted or used. The business may have acted. */
export interface ResponseFailure
  extends Problem<"response", "invalid_response" | "not_convertible" | SignatureErrorCode | ProfileErrorCode>,
    Answered {
  readonly issues: readonly Issue[];
}

export type CallError = BusinessFailure | ProtocolFailure | NetworkFailure | RequestFailure | ResponseFailure;

export type ConnectErrorCode =
  ProfileErrorCode | "version_unsupported" | "capabilities_incompatible" | "no_transport";

/** Why `connect` rejected. */
export class ConnectError extends Error {
  override readonly name = "ConnectError";

  constructor(
    readonly code: ConnectErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
