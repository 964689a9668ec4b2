import { quote } from "../json/issue.js";
import { isRecord } from "../json/value.js";
import { PROTOCOL_ERRORS } from "./protocol-errors.js";

export type Path = (string | number)[];
export type RpcId = string | number | null;

export interface WireIssue {
  path: Path;
  code: string;
  message: string;
}

export const RPC_ERRORS = {
  parse: { code: -32700, message: "Parse error" },
  request: { code: -32600, message: "Invalid Request" },
  method: { code: -32601, message: "Method not found" },
  params: { code: -32602, message: "Invalid params" },
  agent: { code: PROTOCOL_ERRORS.invalid_profile_url.rpcCode, message: "UCP discovery failed" },
} as const;

export const TOOL_CALL = "tools/call";

export interface WireFault {
  readonly fault: keyof typeof RPC_ERRORS;
  readonly issues: WireIssue[];
}

/** What the envelope needs to know of a method. */
export interface Signature {
  /** The order of its params in an array. Absent if they must be named. */
  readonly positions: readonly string[] | undefined;
  readonly isNotification: boolean;
  readonly isTool: boolean;
}

export interface Call<S> {
  readonly name: string;
  readonly signature: S;
  readonly params: Record<string, unknown>;
  /** Where a path that starts at the named params lies in the message. */
  locate(path: Path): Path;
}

export function isRpcId(value: unknown): value is RpcId {
  return value === null || typeof value === "string" || typeof value === "number";
}

function fault(kind: WireFault["fault"], path: Path, code: string, message: string): WireFault {
  return { fault: kind, issues: [{ path, code, message }] };
}

function frameFault(message: Record<string, unknown>, members: readonly string[]): WireFault | undefined {
  if (message.jsonrpc !== "2.0") return fault("request", ["jsonrpc"], "const", 'Must be "2.0".');
  if (message.id !== undefined && !isRpcId(message.id)) {
    return fault("request", ["id"], "type", "Must be a string, a number or null.");
  }
  const extra = Object.keys(message).find(
    (key) => key !== "jsonrpc" && key !== "id" && !members.includes(key) && message[key] !== undefined,
  );
  if (extra === undefined) return undefined;
  return fault("request", [extra], "additionalProperties", `This message may not have ${quote(extra)}.`);
}

/** Finds the method and the named params of a request, a notification or an MCP tool call. */
export function readCall<S extends Signature>(
  message: unknown,
  find: (name: string) => S | undefined,
): Call<S> | WireFault {
  if (!isRecord(message)) return fault("request", [], "type", "A JSON-RPC message must be an object.");
  const broken = frameFault(message, ["method", "params"]);
  if (broken) return broken;
  const { method, params = {} } = message;
  if (typeof method !== "string") return fault("request", ["method"], "type", "Must be a method's name.");
  if (typeof params !== "object" || params === null) {
    return fault("request", ["params"], "type", "Must be an object or an array.");
  }
  const call = method === TOOL_CALL ? readToolCall(params, find) : readDirectCall(method, params, find);
  if (!("fault" in call) && call.signature.isTool && message.id === null) {
    return fault("request", ["id"], "type", "Must be a string or a number: MCP allows no null id.");
  }
  if ("fault" in call || call.signature.isNotification === (message.id === undefined)) return call;
  return call.signature.isNotification
    ? fault("request", ["id"], "not", `${quote(call.name)} is a notification, which has no id.`)
    : fault("request", ["id"], "required", `${quote(call.name)} has a result, so it needs an id.`);
}

function readDirectCall<S extends Signature>(
  name: string,
  params: object,
  find: (name: string) => S | undefined,
): Call<S> | WireFault {
  const signature = find(name);
  if (!signature) return fault("method", ["method"], "enum", `No method is called ${quote(name)}.`);
  if (isRecord(params)) return { name, signature, params, locate: (path) => ["params", ...path] };
  const { positions } = signature;
  const values = params as unknown[];
  if (!positions) return fault("params", ["params"], "type", "Must be an object of named params.");
  if (values.length > positions.length) {
    return fault("params", ["params"], "maxItems", `Must have at most ${positions.length} items.`);
  }
  return {
    name,
    signature,
    params: Object.fromEntries(values.map((value, index) => [positions[index], value])),
    locate: ([first, ...rest]) =>
      first === undefined ? ["params"] : ["params", positions.indexOf(String(first)), ...rest],
  };
}

/** Reads the `params` of a `tools/call`. MCP counts an unknown tool as invalid params. */
export function readToolCall<S extends Signature>(
  params: unknown,
  find: (name: string) => S | undefined,
): Call<S> | WireFault {
  const { name, arguments: values = {} } = isRecord(params) ? params : ({} as Record<string, unknown>);
  if (typeof name !== "string") return fault("params", ["params", "name"], "type", "Must be a tool's name.");
  const signature = find(name);
  if (!signature?.isTool)
    return fault("params", ["params", "name"], "enum", `No tool is called ${quote(name)}.`);
  if (!isRecord(values)) return fault("params", ["params", "arguments"], "type", "Must be an object.");
  return { name, signature, params: values, locate: (path) => ["params", "arguments", ...path] };
}

/** A response that is sound. It has no `at` if it reports a fault or asks for input. */
export interface Reply {
  readonly at?: Path;
  readonly result?: unknown;
  /** The tool asks its caller for more before it can answer. */
  readonly needsInput?: true;
}

export function isToolResult(result: unknown): result is Record<string, unknown> {
  return isRecord(result) && (result.structuredContent !== undefined || Array.isArray(result.content));
}

/** Finds the result in a response: the `result` itself, or a tool's `structuredContent`. */
export function readReply(message: unknown, mayBeTool: boolean): Reply | WireFault {
  if (!isRecord(message)) return fault("request", [], "type", "A JSON-RPC message must be an object.");
  const { id, result, error } = message;
  const broken = frameFault(message, [error === undefined ? "result" : "error"]);
  if (broken) return broken;
  // In MCP, an error has no id if the request's could not be read.
  if (id === undefined && !(mayBeTool && error !== undefined))
    return fault("request", ["id"], "required", "A response needs its request's id.");
  if (error !== undefined) {
    if (isRecord(error) && Number.isInteger(error.code) && typeof error.message === "string") return {};
    return fault("request", ["error"], "type", "Must be an object with an integer code and a message.");
  }
  if (result === undefined)
    return fault("request", ["result"], "required", "A response needs a result or an error.");
  if (mayBeTool && isRecord(result) && result.resultType === "input_required") {
    if (isRecord(result.inputRequests) || typeof result.requestState === "string")
      return { needsInput: true };
    return fault(
      "request",
      ["result", "inputRequests"],
      "required",
      "Needs inputRequests or a requestState.",
    );
  }
  if (!mayBeTool || !isToolResult(result)) return { at: ["result"], result };
  const { content = [], structuredContent, isError } = result;
  if (!Array.isArray(content) || !content.every((part) => isRecord(part) && typeof part.type === "string")) {
    return fault("request", ["result", "content"], "type", "Must be a list of parts, each with a type.");
  }
  const at = ["result", "structuredContent"];
  if (structuredContent !== undefined) return { at, result: structuredContent };
  return isError === true ? {} : fault("request", at, "required", "A tool's result needs structuredContent.");
}
