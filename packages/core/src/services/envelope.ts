import { declarationOf } from "@ucp/protocol/declarations/capabilities";
import { payloadKindOf } from "@ucp/protocol/declarations/payload-kind";
import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { isRecord } from "@ucp/protocol/json/value";
import {
  isToolResult,
  type Path,
  RPC_ERRORS,
  readCall,
  readReply,
  type Signature,
  type WireIssue,
} from "@ucp/protocol/messages/json-rpc";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import type { SchemaSet } from "../load/schema-set.js";
import { errorResponseFor } from "./error-response.js";
import { type Compile, PayloadChecker } from "./payload-checker.js";
import type { Payload, RpcMethod, Service } from "./service.js";

export interface EnvelopeOptions {
  /** The method that a response answers. Without it, the result's capabilities and fields tell. */
  method?: string | undefined;
  /** The capabilities whose extensions apply. The default is those that each payload declares. */
  capabilities?: readonly string[] | undefined;
}

export interface EnvelopeVerdict {
  readonly kind: "request" | "notification" | "response";
  /** The method that it was checked against. For a response with no method given, the one that fits best. */
  readonly method: string | undefined;
  /** Empty if the message is valid. Paths start at the message. */
  readonly issues: readonly WireIssue[];
  /** The JSON-RPC error code that answers an invalid call. */
  readonly errorCode?: number;
}

export function isEnvelope(value: unknown): boolean {
  return isRecord(value) && value.jsonrpc !== undefined;
}

/** Checks whole JSON-RPC messages, MCP tool calls among them, against the services of a set. */
export class EnvelopeChecker {
  readonly #methods = new Map<string, Signature & { readonly method: RpcMethod }>();
  readonly #payloads: PayloadChecker;

  constructor(set: SchemaSet, services: readonly Service[], compile: Compile) {
    this.#payloads = new PayloadChecker(set, compile);
    for (const { transport, methods } of services) {
      for (const method of transport === "rest" ? [] : methods) {
        if (!this.#methods.has(method.name)) {
          this.#methods.set(method.name, { ...signatureOf(method, transport), method });
        }
      }
    }
  }

  /** Throws a `DiagnosticError` if `options.method` names no method with a result. */
  check(message: unknown, options: EnvelopeOptions = {}): EnvelopeVerdict {
    const isReply =
      isRecord(message) && !("method" in message) && ("result" in message || "error" in message);
    return isReply ? this.#checkReply(message, options) : this.#checkCall(message, options);
  }

  #checkCall(message: unknown, options: EnvelopeOptions): EnvelopeVerdict {
    const kind = isRecord(message) && message.id === undefined ? "notification" : "request";
    const call = readCall(message, (name) => this.#methods.get(name));
    if ("fault" in call) {
      return { kind, method: undefined, issues: call.issues, errorCode: RPC_ERRORS[call.fault].code };
    }
    const issues = call.signature.method.params.flatMap(({ name, required, payload }) => {
      const path = call.locate([name]);
      if (Object.hasOwn(call.params, name))
        return this.#issuesAt(path, payload, call.params[name], options, name);
      return required ? [{ path, code: "required", message: `The param "${name}" is required.` }] : [];
    });
    const agentAt = call.locate(["meta", "ucp-agent"]);
    const isAboutAgent = ({ path }: WireIssue): boolean =>
      call.signature.method.capabilities.length > 0 &&
      agentAt.every((step, index) => (path[index] ?? step) === step);
    return {
      kind,
      method: call.name,
      issues,
      ...(issues.length > 0 && {
        errorCode: RPC_ERRORS[issues.some(isAboutAgent) ? "agent" : "params"].code,
      }),
    };
  }

  #checkReply(message: Record<string, unknown>, options: EnvelopeOptions): EnvelopeVerdict {
    const { method } = options;
    const reply = readReply(message, method === undefined || this.#answered(method).isTool);
    if ("fault" in reply) return { kind: "response", method, issues: reply.issues };
    let best: EnvelopeVerdict | undefined;
    if (reply.at) {
      const candidates =
        method === undefined
          ? this.#candidates(reply.result, isToolResult(message.result))
          : [this.#answered(method).method];
      for (const candidate of candidates) {
        const { name, result } = candidate;
        let issues = this.#issuesAt(reply.at, result?.payload, reply.result, options);
        const isError = issues.length > 0 && payloadKindOf(reply.result) === "error";
        const errorResponse = isError && errorResponseFor(this.#payloads.set, candidate);
        if (errorResponse) issues = this.#issuesAt(reply.at, errorResponse, reply.result, options);
        if (!best || issues.length < best.issues.length) best = { kind: "response", method: name, issues };
        if (issues.length === 0) break;
      }
      const unanswered = { path: reply.at, code: "enum", message: "No method has such a result." };
      best ??= { kind: "response", method, issues: [unanswered] };
    }
    return best ?? { kind: "response", method, issues: [] };
  }

  #answered(name: string): Signature & { readonly method: RpcMethod } {
    const found = this.#methods.get(name);
    if (found && !found.isNotification) return found;
    const names = [...this.#methods].filter(([, one]) => !one.isNotification).map(([key]) => key);
    const remedy = `${didYouMean(name, names)}Name the method whose request this answers.`;
    throw new DiagnosticError(errorDiagnostic("unknown-method", `No method "${name}" has a result.`, remedy));
  }

  #candidates(result: unknown, isTool: boolean): RpcMethod[] {
    const all = [...this.#methods.values()]
      .filter((one) => !one.isNotification && (one.isTool || !isTool))
      .map((one) => one.method);
    const declared = declaredCapabilities(result);
    const serving = all.filter(({ capabilities }) => capabilities.some((name) => declared.includes(name)));
    const candidates = serving.length > 0 ? serving : all;
    if (!isRecord(result) || Object.keys(result).length === 0) return candidates;
    // A result that asks for nothing would pass every other method's mistakes.
    const demanding = candidates.filter((one) => this.#issuesAt([], one.result?.payload, {}, {}).length > 0);
    const possible = result.ucp !== undefined && demanding.length > 0 ? demanding : candidates;
    return payloadKindOf(result) === "error" ? possible : this.#knowingMost(possible, Object.keys(result));
  }

  /** Objects are open, so a method that knows fewer of the fields would accept mistakes in the others. */
  #knowingMost(methods: readonly RpcMethod[], present: readonly string[]): RpcMethod[] {
    const counts = methods.map(({ result }) => {
      const fields = result?.payload && this.#payloads.outlineOf(result.payload).fields;
      return present.filter((name) => fields?.has(name)).length;
    });
    const most = Math.max(...counts);
    return methods.filter((_, index) => counts[index] === most);
  }

  #issuesAt(
    at: Path,
    payload: Payload | undefined,
    value: unknown,
    options: EnvelopeOptions,
    param?: string,
  ): WireIssue[] {
    if (!payload) return [];
    const issues = this.#payloads.issuesOf(
      payload,
      value,
      options.capabilities ?? declaredCapabilities(value),
      param,
    );
    return issues.map((issue) => ({ ...issue, path: [...at, ...issue.path] }));
  }
}

export function signatureOf(method: RpcMethod, transport: Service["transport"]): Signature {
  return {
    positions: method.byNameOnly ? undefined : method.params.map(({ name }) => name),
    isNotification: method.result === undefined,
    isTool: transport === "mcp" && method.result !== undefined,
  };
}

function declaredCapabilities(value: unknown): string[] {
  return declarationOf(value)?.capabilities.map(({ name }) => name) ?? [];
}
