import type { Issue } from "@ucp/protocol/json/issue";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { PROTOCOL_ERRORS, type ProtocolErrorCode } from "@ucp/protocol/messages/protocol-errors";

export interface ProtocolErrorOptions extends ErrorOptions {
  /** Seconds after which to try again. */
  retryAfter?: number | undefined;
  continueUrl?: string | undefined;
  /** Added to the response, such as `WWW-Authenticate`. */
  headers?: Record<string, string> | undefined;
}

/**
 * Throw it from a handler or a hook to refuse a request with the status of its code. The platform is told the
 * message. It also says that nothing was changed, so a retry with the same idempotency key runs the handler.
 */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";

  constructor(
    readonly code: ProtocolErrorCode,
    message: string,
    readonly options: ProtocolErrorOptions = {},
  ) {
    super(message, options);
    if (!Object.hasOwn(PROTOCOL_ERRORS, code) || PROTOCOL_ERRORS[code].rpcCode === undefined) {
      throw new TypeError(`"${code}" is no protocol error. For a business outcome, return businessError(…).`);
    }
  }
}

export const INTERNAL_ERROR = "The business could not process this request.";

/** Lists the first few issues, for an error that the business's own developers read. */
export function describeIssues(summary: string, issues: readonly Issue[]): string {
  const lines = issues.slice(0, 10).map(({ path, message }) => `  ${toJsonPath(path)}: ${message}`);
  return [summary, ...lines].join("\n");
}
