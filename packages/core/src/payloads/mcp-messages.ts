import { quote } from "@ucp/protocol/json/issue";
import { isRecord } from "@ucp/protocol/json/value";
import { RPC_ERRORS, readReply } from "@ucp/protocol/messages/json-rpc";
import { isMcpMethod, mcpMethodAnsweredBy } from "@ucp/protocol/messages/mcp-messages";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { RuntimeValidator } from "../find/options.js";
import type { EnvelopeChecker } from "../services/index.js";

/** The method of a sound message that is MCP's own. A service that has a method of that name keeps it. */
export function ownMcpMethodOf(
  message: unknown,
  checker: EnvelopeChecker,
  answered: string | undefined,
): string | undefined {
  if (!isRecord(message)) return undefined;
  const isCall = "method" in message;
  const method = isCall ? message.method : (answered ?? mcpMethodAnsweredBy(message.result));
  if (!isMcpMethod(method) || (!isCall && "fault" in readReply(message, false))) return undefined;
  const { errorCode } = checker.check(isCall ? message : { jsonrpc: "2.0", id: 0, method });
  return errorCode === RPC_ERRORS.method.code ? method : undefined;
}

export function passedOver(method: string): Pick<RuntimeValidator, "description" | "unchecked" | "warnings"> {
  const note: Diagnostic = {
    code: "not-ucp",
    severity: "warning",
    message: `${quote(method)} belongs to MCP and not to UCP, so it was passed over.`,
    remedy: "Only tool calls and their results are checked.",
  };
  return { description: "a message of MCP's own", unchecked: [], warnings: [note] };
}
