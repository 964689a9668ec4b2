import { type ProtocolFailure, protocolFailure } from "@ucp/protocol/messages/protocol-errors";
import type { Dispatcher } from "../calls/dispatcher.js";
import type { Exchange } from "../context.js";
import { INTERNAL_ERROR, ProtocolError } from "../protocol-error.js";

/** A response that is not yet signed. A body is JSON. */
export interface Reply {
  readonly status: number;
  readonly body?: string | undefined;
  readonly headers?: Record<string, string> | undefined;
}

/** A refusal of HTTP's own, for which UCP names no code. */
export function plainRefusal(
  exchange: Exchange,
  { status, code, message }: { status: number; code: string; message: string },
  headers?: Record<string, string>,
): Reply {
  Object.assign(exchange, { code, content: message });
  return { status, headers, body: JSON.stringify({ code, content: message }) };
}

export function wrongMethod(exchange: Exchange, allowed: readonly string[]): Reply {
  const message = `Use ${allowed.join(" or ")}.`;
  return plainRefusal(
    exchange,
    { status: 405, code: "method_not_allowed", message },
    { allow: allowed.join(", ") },
  );
}

/** What the platform is told of anything thrown. `bodyOf` picks the form of its transport. */
export function failureReply(
  dispatcher: Dispatcher,
  exchange: Exchange,
  thrown: unknown,
  bodyOf: (failure: ProtocolFailure) => unknown,
): Reply {
  const isMeant = thrown instanceof ProtocolError;
  if (!isMeant) dispatcher.report(thrown, exchange);
  const { code, message, options } = isMeant ? thrown : new ProtocolError("internal_error", INTERNAL_ERROR);
  const { continueUrl = dispatcher.offer.options.continueUrl } = options;
  const retryAfter = options.retryAfter === undefined ? undefined : Math.ceil(options.retryAfter);
  const failure = protocolFailure(code, message, { continueUrl, retryAfter });
  Object.assign(exchange, { code, content: message, cause: isMeant ? thrown.cause : thrown });
  return {
    status: failure.status,
    headers: { ...options.headers, ...(retryAfter !== undefined && { "retry-after": `${retryAfter}` }) },
    body: JSON.stringify(bodyOf(failure)),
  };
}
