import { isRecord } from "../json/value.js";

/**
 * How each failure travels. One with no `rpcCode` is sent as a result, in an error response.
 * The specification names the first eleven, and profile_not_trusted. It gives the rest only a status, so their codes are ours.
 */
export const PROTOCOL_ERRORS = {
  invalid_profile_url: { status: 400, rpcCode: -32001 },
  profile_unreachable: { status: 424, rpcCode: -32001 },
  profile_malformed: { status: 422, rpcCode: -32001 },
  version_unsupported: { status: 422, rpcCode: -32001 },
  capabilities_incompatible: { status: 200, rpcCode: undefined },
  signature_missing: { status: 401, rpcCode: -32000 },
  signature_invalid: { status: 401, rpcCode: -32000 },
  key_not_found: { status: 401, rpcCode: -32000 },
  digest_mismatch: { status: 400, rpcCode: -32600 },
  algorithm_unsupported: { status: 400, rpcCode: -32600 },
  request_too_large: { status: 400, rpcCode: -32602 },
  invalid_request: { status: 400, rpcCode: -32602 },
  invalid_state: { status: 409, rpcCode: -32000 },
  unauthorized: { status: 401, rpcCode: -32000 },
  forbidden: { status: 403, rpcCode: -32000 },
  profile_not_trusted: { status: 403, rpcCode: -32000 },
  idempotency_conflict: { status: 409, rpcCode: -32000 },
  rate_limited: { status: 429, rpcCode: -32000 },
  internal_error: { status: 500, rpcCode: -32603 },
  service_unavailable: { status: 503, rpcCode: -32000 },
} as const;

export type ProtocolErrorCode = Exclude<keyof typeof PROTOCOL_ERRORS, "capabilities_incompatible">;

/** The body of a REST protocol error, and the `data` of a JSON-RPC one. */
export interface ProtocolErrorBody {
  code: string;
  content: string;
  continue_url?: string;
}

export const PROTOCOL_ERROR_SCHEMA = {
  type: "object",
  required: ["code", "content"],
  properties: {
    code: { type: "string" },
    content: { type: "string" },
    continue_url: { type: "string", format: "uri" },
  },
};

/** Goes by names alone, so that a faulty body is known too. An entry of `messages` has a `type`. */
export function looksLikeProtocolError(body: unknown): boolean {
  if (!isRecord(body) || body.ucp !== undefined || body.type !== undefined) return false;
  const names = Object.keys(body);
  const own = names.filter((name) => Object.hasOwn(PROTOCOL_ERROR_SCHEMA.properties, name));
  return own.length > 1 || (own[0] === "code" && names.length <= 2);
}

export interface ProtocolFailure {
  status: number;
  body: ProtocolErrorBody;
  rpcError: { code: number; message: string; data: ProtocolErrorBody & { retry_after?: number } };
}

/** One failure, in the form of each transport. Over REST, `retryAfter` goes in the `Retry-After` header. */
export function protocolFailure(
  code: ProtocolErrorCode,
  content: string,
  { continueUrl, retryAfter }: { continueUrl?: string | undefined; retryAfter?: number | undefined } = {},
): ProtocolFailure {
  const { status, rpcCode } = PROTOCOL_ERRORS[code];
  const body = { code, content, ...(continueUrl !== undefined && { continue_url: continueUrl }) };
  const data = { ...body, ...(retryAfter !== undefined && { retry_after: retryAfter }) };
  return { status, body, rpcError: { code: rpcCode, message: content, data } };
}

export function isErrorStatus(status: number): boolean {
  return Number.isInteger(status) && status >= 400 && status <= 599;
}

/** What a protocol error's body says, if anything: in UCP's form, as messages, or in RFC 9457's `detail`. */
export function readProtocolError(body: unknown): Partial<ProtocolErrorBody> {
  if (!isRecord(body)) return {};
  const messages = Array.isArray(body.messages) ? body.messages.filter(isRecord) : [];
  const first = messages.find(({ type }) => type === "error");
  const candidates = {
    code: [body.code, first?.code],
    content: [body.content, first?.content, body.detail, body.message],
    continue_url: [body.continue_url],
  };
  return Object.fromEntries(
    Object.entries(candidates).flatMap(([name, values]) => {
      const text = values.find((value) => typeof value === "string");
      return text === undefined ? [] : [[name, text]];
    }),
  );
}
