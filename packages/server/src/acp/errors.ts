import { ERROR_CODES } from "@ucp/convert/internal/acp/messages";
import { acpParam } from "@ucp/convert/internal/acp/paths";
import type { Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { getMember } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Reply } from "../transports/reply.js";

interface Details {
  readonly param?: string | undefined;
  readonly supported_versions?: readonly string[];
}

/** A refusal in ACP's form. It is thrown from any depth, and is no fault of the business's. */
export class AcpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: Details = {},
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  get reply(): Reply & { body: string } {
    const { status, code, message, details, headers } = this;
    const isProcessing = status >= 500 || status === 402;
    const type =
      status === 503 ? "service_unavailable" : isProcessing ? "processing_error" : "invalid_request";
    return { status, headers, body: JSON.stringify({ type, code, message, ...details }) };
  }
}

/** ACP's error has room for one issue. Its path is in the ACP request's body. */
export function invalidBody([issue]: readonly Issue[]): AcpError {
  const code = issue?.code === "required" ? "missing" : "invalid";
  return new AcpError(400, code, issue?.message ?? "", { param: toJsonPath(issue?.path ?? []) });
}

/** Among the mapping's refusals, a failed 3-D Secure is a decline and no mistake of the agent's. */
export function failedAuthentication(issues: readonly Issue[]): AcpError | undefined {
  const issue = issues.find(({ path }) => path[0] === "authentication_result");
  return issue && new AcpError(402, "payment_declined", issue.message, { param: toJsonPath(issue.path) });
}

/** The first error of a UCP checkout or error response, if it has one. An error's code is open, unlike a message's. */
export function errorIn(response: object, statusOf: (code: string) => number): AcpError | undefined {
  const errors = new Node(response)
    .at("messages")
    .items()
    .filter((one) => one.at("type").text === "error");
  const codeOf = (message: Node): string => {
    const code = message.at("code").text ?? "invalid";
    return getMember(ERROR_CODES, code) ?? code;
  };
  const message = errors.find((one) => codeOf(one) === "payment_declined") ?? errors[0];
  if (!message) return undefined;
  const [code, path] = [codeOf(message), message.at("path").text];
  const param = path === undefined ? undefined : acpParam(path, response).param;
  const status = code === "payment_declined" ? 402 : statusOf(code);
  return new AcpError(status, code, message.at("content").text ?? "", { param });
}
