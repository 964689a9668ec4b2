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
import { protocolFailure } from "@ucp/protocol/messages/protocol-errors";
import { readMetaAgent } from "@ucp/protocol/messages/ucp-agent";
import type {
  Check,
  Checked,
  Issue,
  Purpose,
  RpcDescription,
  RpcError,
  RpcFault,
  RpcId,
  ToolResult,
} from "./api.js";
import { MOST_ISSUES_SENT } from "./messages.js";
import {
  checked,
  checkersWith,
  checkUnder,
  type Member,
  type Rule,
  type Setup,
  variantsOf,
} from "./rules.js";
import { Table } from "./table.js";

export interface Method extends Signature, Purpose {
  readonly description?: string | undefined;
  readonly params: {
    readonly members: readonly (Member & { readonly role: RpcDescription["params"][number]["role"] })[];
  };
  readonly result?: Rule;
}

const MOST_ISSUES_IN_MESSAGE = 5;

export function rpcService(entries: () => [string, Method][], setup: Setup) {
  const methods = entries();
  const table = new Table("method", methods);
  const checkerOf = checkersWith(setup);

  function resultRule(name: string): Rule {
    const { result } = table.get(name);
    if (result) return result;
    throw new TypeError(`"${name}" is a notification, which has no result.`);
  }

  function checkOf(rule: Rule): Check<unknown> {
    const checker = checkerOf(rule);
    return {
      is: (value): value is unknown => checker.is(value),
      validate: (value) => checker.validate(value),
    };
  }

  function checkParams(call: Call<Method> | WireFault): Call<Method> | WireFault {
    if ("fault" in call) return call;
    const { params, signature, locate } = call;
    const meta = signature.params.members.find(({ role }) => role === "meta");
    if (meta && (meta.required || params[meta.name] !== undefined)) {
      const agent = readMetaAgent(params[meta.name]);
      const sent = params[meta.name];
      const depth = isRecord(sent) ? (isRecord(sent["ucp-agent"]) ? 3 : 2) : 1;
      const path = [meta.name, "ucp-agent", "profile"].slice(0, depth);
      if (!agent.ok)
        return {
          fault: "agent",
          issues: [{ path: locate(path), code: "invalid_profile_url", message: agent.message }],
        };
    }
    const result = checkerOf(signature.params).validate(params);
    if (result.ok) return { ...call, params: result.value as typeof params };
    return {
      fault: "params",
      issues: result.issues.map((issue) => ({ ...issue, path: locate(issue.path) })),
    };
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

  function validateToolCall(params: unknown): Checked<unknown, RpcFault & { result?: unknown }> {
    const read = readToolCall(params, table.find);
    const call = checkParams(read);
    if (!("fault" in call)) return { ok: true, value: { name: call.name, arguments: call.params } };
    const failed = failure(call);
    if ("fault" in read || call.fault !== "params") return failed;
    const content = [{ type: "text", text: failed.error.message }];
    return { ...failed, result: { resultType: "complete", isError: true, content } };
  }

  function validateResponse(name: string, message: unknown): Checked<unknown> {
    const checker = checkerOf(resultRule(name));
    const reply = readReply(message, table.get(name).isTool);
    if ("fault" in reply) return { ok: false, issues: reply.issues };
    const {
      id = null,
      error,
      result,
    } = message as { id?: RpcId; error?: RpcError; result?: ToolResult<unknown> };
    const issues: Issue[] = [];
    if (reply.at) return checked({ id, result: checkUnder(reply.at, checker, reply.result, issues) }, issues);
    if (!reply.needsInput) return { ok: true, value: { id, error: error ?? toolFailure(result) } };
    const paused = { code: -32000, message: "The tool needs more input.", data: result };
    return { ok: true, value: { id, error: paused, inputRequired: result } };
  }

  function describe(name: string): RpcDescription {
    const { capabilities, op, params, isNotification } = table.get(name);
    return {
      capabilities,
      op,
      isNotification,
      params: params.members.map(({ name, required, role }) => ({ name, required, role })),
    };
  }

  return {
    methods: table.names,
    "~source": { methods, setup },
    describe,
    params: (name: string) => checkOf(table.get(name).params),
    result: (name: string) => checkOf(resultRule(name)),
    validateRequest,
    parseRequest,
    validateToolCall,
    validateResponse,
    respond: ({ id }: { id: RpcId }, result: unknown) => ({ jsonrpc: "2.0", id, result }),
    toolResult: (_tool: string, result: unknown): ToolResult<unknown> => ({
      resultType: "complete",
      content: [{ type: "text", text: JSON.stringify(result) }],
      structuredContent: result,
    }),
    ...variantsOf(setup, (changed): unknown => rpcService(entries, changed)),
  };
}

/** The message spells the issues out, because it is often all that a model or a log is shown. */
function failure({ fault, issues }: WireFault): { ok: false; issues: Issue[]; error: RpcError } {
  const { code, message } = RPC_ERRORS[fault];
  const details = issues
    .slice(0, MOST_ISSUES_IN_MESSAGE)
    .map((one) => `${toJsonPath(one.path)}: ${one.message}`);
  const discovery =
    fault === "agent" && protocolFailure("invalid_profile_url", issues[0]?.message ?? "").body;
  const data = { ...discovery, issues: issues.slice(0, MOST_ISSUES_SENT) };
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
