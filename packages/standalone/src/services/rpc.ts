import { isRecord } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import {
  type Call,
  isRpcId,
  RPC_ERRORS,
  readCall,
  readReply,
  readToolCall,
  type Signature,
  type WireFault,
} from "@ucp/protocol/messages/json-rpc";
import type { Check, Checked, Issue, RpcError, RpcFault, RpcId, ToolResult } from "./api.js";
import { MOST_ISSUES_SENT } from "./messages.js";
import { checked, checkersWith, type Extension, issuesUnder, type Rule } from "./rules.js";
import { Table } from "./table.js";

export interface Method extends Signature {
  readonly params: Rule;
  readonly result?: Rule;
}

const MOST_ISSUES_IN_MESSAGE = 5;

export function rpcService(entries: () => [string, Method][], extensions: readonly Extension[] = []) {
  const table = new Table("method", entries());
  const checkerOf = checkersWith(extensions);

  function resultRule(name: string): Rule {
    const { result } = table.get(name);
    if (result) return result;
    throw new TypeError(`"${name}" is a notification, which has no result.`);
  }

  function checkOf(rule: Rule): Check<unknown> {
    const checker = checkerOf(rule);
    return {
      is: (value): value is unknown => checker.is(value),
      validate: (value) => checked(value, issuesUnder([], checker, value)),
    };
  }

  function checkParams(call: Call<Method> | WireFault): Call<Method> | WireFault {
    if ("fault" in call) return call;
    const issues = issuesUnder([], checkerOf(call.signature.params), call.params);
    if (issues.length === 0) return call;
    return { fault: "params", issues: issues.map((issue) => ({ ...issue, path: call.locate(issue.path) })) };
  }

  function validateRequest(message: unknown): Checked<unknown, RpcFault> {
    const call = checkParams(readCall(message, table.find));
    const { id, method } = isRecord(message) ? message : ({} as Record<string, unknown>);
    if (!("fault" in call)) {
      return { ok: true, value: { ...(id !== undefined && { id }), method: call.name, params: call.params } };
    }
    const isNotification = id === undefined && typeof method === "string";
    return isNotification ? failure(call) : answeredFailure(call, isRpcId(id) ? id : null);
  }

  function parseRequest(text: string): Checked<unknown, RpcFault> {
    let message: unknown;
    try {
      message = JSON.parse(text);
    } catch {
      const issues = [{ path: [], code: "invalid_json", message: "The message is not valid JSON." }];
      return answeredFailure({ fault: "parse", issues }, null);
    }
    return validateRequest(message);
  }

  function validateToolCall(params: unknown): Checked<unknown, RpcFault> {
    const call = checkParams(readToolCall(params, table.find));
    return "fault" in call ? failure(call) : { ok: true, value: { name: call.name, arguments: call.params } };
  }

  function validateResponse(name: string, message: unknown): Checked<unknown> {
    const checker = checkerOf(resultRule(name));
    const reply = readReply(message, table.get(name).isTool);
    if ("fault" in reply) return { ok: false, issues: reply.issues };
    const { id, error, result } = message as { id: RpcId; error?: RpcError; result?: ToolResult<unknown> };
    if (reply.at) return checked({ id, result: reply.result }, issuesUnder(reply.at, checker, reply.result));
    return { ok: true, value: { id, error: error ?? toolFailure(result) } };
  }

  return {
    methods: table.names,
    params: (name: string) => checkOf(table.get(name).params),
    result: (name: string) => checkOf(resultRule(name)),
    validateRequest,
    parseRequest,
    validateToolCall,
    validateResponse,
    respond: ({ id }: { id: RpcId }, result: unknown) => ({ jsonrpc: "2.0", id, result }),
    toolResult: (_tool: string, result: unknown): ToolResult<unknown> => ({
      content: [{ type: "text", text: JSON.stringify(result) }],
      structuredContent: result,
    }),
    with: (...added: Extension[]): unknown => rpcService(entries, [...extensions, ...added]),
  };
}

/** The message spells the issues out, because it is often all that a model or a log is shown. */
function failure({ fault, issues }: WireFault): { ok: false; issues: Issue[]; error: RpcError } {
  const { code, message } = RPC_ERRORS[fault];
  const details = issues
    .slice(0, MOST_ISSUES_IN_MESSAGE)
    .map((one) => `${toJsonPath(one.path)}: ${one.message}`);
  const data = { issues: issues.slice(0, MOST_ISSUES_SENT) };
  return { ok: false, issues, error: { code, message: [`${message}.`, ...details].join("\n"), data } };
}

function answeredFailure(fault: WireFault, id: RpcId): Checked<never, RpcFault> {
  const failed = failure(fault);
  return { ...failed, response: { jsonrpc: "2.0", id, error: failed.error } };
}

/** A tool that failed with `isError` and no structured content has no UCP result, so it reads as an error. */
function toolFailure(result: ToolResult<unknown> | undefined): RpcError {
  const text = result?.content
    .flatMap((part) => (typeof part.text === "string" ? [part.text] : []))
    .join("\n");
  return { code: -32000, message: text || "The tool failed.", data: result };
}
