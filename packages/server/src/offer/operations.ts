import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { methodName } from "@ucp/protocol/messages/method-name";
import type { HttpDescription, RpcDescription } from "@ucp/standalone/services/api";
import type { LooseOptions } from "../options.js";
import type { Services } from "./services.js";

/** An operation that is served, whichever transport it comes by. */
export interface Operation {
  readonly name: string;
  /** The capability under which its handler is given. */
  readonly capability: string;
  /** All that must be negotiated for it. */
  readonly capabilities: readonly string[];
  readonly rest: HttpDescription | undefined;
  readonly mcp: RpcDescription | undefined;
  /** The parameters that make the handler's first argument. */
  readonly idNames: readonly string[];
  readonly hasBody: boolean;
  readonly takesIdempotencyKey: boolean;
  readonly successStatus: number;
  readonly handler: (...inputs: unknown[]) => unknown;
}

type Unhandled = Omit<Operation, "handler">;

export function paramsOf(mcp: RpcDescription | undefined, role: string): string[] {
  return mcp?.params.filter((param) => param.role === role).map(({ name }) => name) ?? [];
}

function describe(services: Services, name: string): Unhandled | [] {
  const http = services.rest.operations.includes(name) ? services.rest.describe(name) : undefined;
  const rpc = services.mcp.methods.includes(name) ? services.mcp.describe(name) : undefined;
  const success = http?.statuses.find((status) => status.startsWith("2"));
  // A webhook is sent by the business, and a permalink is a page of its site.
  const rest = http?.route !== undefined && success !== undefined ? http : undefined;
  const mcp = rpc?.isNotification ? undefined : rpc;
  const { capabilities = [], op } = rest ?? mcp ?? {};
  const capability = capabilities.at(-1);
  if (capability === undefined) return [];
  const declared = (part: string) =>
    rest?.parameters.filter((one) => one.part === part).map((one) => one.name);
  return {
    name,
    capability,
    capabilities,
    rest,
    mcp,
    idNames: declared("path") ?? paramsOf(mcp, "parameter"),
    hasBody: rest ? rest.body !== undefined : paramsOf(mcp, "body").length > 0,
    takesIdempotencyKey: declared("headers")?.includes("idempotency-key") ?? op !== "read",
    successStatus: Number(success) || 200,
  };
}

/** Pairs each operation of the chosen capabilities with its handler. JavaScript has no compiler to do so. */
export function operationsOf(services: Services, given: LooseOptions["capabilities"]): Operation[] {
  const names = new Set([...services.rest.operations, ...services.mcp.methods]);
  const all = [...names].flatMap((name) => describe(services, name));
  const known = [...new Set(all.map(({ capability }) => capability))];
  const chosen = Object.entries(given ?? {}).filter(([, handlers]) => handlers !== undefined);
  if (chosen.length === 0) throw new TypeError(`"capabilities" needs one or more of ${known.join(", ")}.`);
  return chosen.flatMap(([capability, handlers]) => {
    if (!known.includes(capability)) {
      const remedy = didYouMean(capability, known).trim() || 'An extension goes in "extensions".';
      throw new TypeError(`No operation belongs to the capability "${capability}". ${remedy}`);
    }
    const handlerOf = (name: string): unknown => (handlers as Record<string, unknown>)?.[methodName(name)];
    const own = all.filter((one) => one.capability === capability);
    const missing = own.filter(({ name }) => typeof handlerOf(name) !== "function");
    if (missing.length > 0) {
      const list = missing.map(({ name }) => methodName(name)).join(", ");
      throw new TypeError(`The capability "${capability}" lacks a handler for ${list}.`);
    }
    return own.map((one) => ({
      ...one,
      handler: (handlerOf(one.name) as Operation["handler"]).bind(handlers),
    }));
  });
}
