import type { HttpDescription, RpcDescription } from "@ucp/validators/2026-08-25/services";
import type { Endpoint } from "../discovery/discover.js";
import type { Checks } from "../services.js";

/** One thing that a platform can ask, with its binding in each transport that has one. */
export interface Operation {
  readonly name: string;
  readonly capabilities: readonly string[];
  readonly rest: HttpDescription | undefined;
  readonly mcp: RpcDescription | undefined;
  /** The names of the arguments before the body. */
  readonly ids: readonly string[];
  readonly hasBody: boolean;
  readonly isReadOnly: boolean;
  /** Whether a second copy can do no harm: it only reads, or the business must honour its idempotency key. */
  readonly isRepeatable: boolean;
}

const READING = /^(read|search|lookup|get)(_|$)/;

/** Leaves out webhooks, links for a browser, and what a payment handler serves at an address of its own. */
export function operationsOf({ rest, mcp }: Checks): Operation[] {
  return [...new Set([...rest.operations, ...mcp.methods])].flatMap((name) => {
    const http = rest.operations.includes(name) ? rest.describe(name) : undefined;
    const rpc = mcp.methods.includes(name) ? mcp.describe(name) : undefined;
    const route =
      http?.route !== undefined && http.statuses.some((one) => one.startsWith("2")) ? http : undefined;
    const tool = rpc?.isNotification ? undefined : rpc;
    const capabilities = [...new Set([route, tool].flatMap((one) => one?.capabilities ?? []))];
    if (capabilities.length === 0) return [];
    const params = paramsOf(tool).map((param) => param.name);
    const ids = route ? (route.route?.match(/(?<=\{)[^{}]+/g) ?? []) : params.filter((one) => one === "id");
    const isReadOnly = route?.method === "GET" || READING.test(route?.op ?? tool?.op ?? "");
    const hasKey = route
      ? route.parameters.some((one) => one.name === "idempotency-key")
      : tool?.params.length !== params.length;
    const hasBody = route ? route.body !== undefined : params.length > ids.length;
    return [
      {
        name,
        capabilities,
        rest: route,
        mcp: tool,
        ids,
        hasBody,
        isReadOnly,
        isRepeatable: isReadOnly || hasKey,
      },
    ];
  });
}

function paramsOf(tool: RpcDescription | undefined): RpcDescription["params"] {
  return tool?.params.filter(({ role }) => role !== "meta") ?? [];
}

/**
 * Where a method's arguments go in a tool call. The ids fill the params of their names, or else the first ones.
 * The body is the one param that is left, or else holds them all.
 */
export function layoutOf({ ids, mcp, rest }: Operation): {
  idNames: readonly string[];
  bodyName: string | undefined;
} {
  const query = rest?.parameters.filter(({ part }) => part === "query").map(({ name }) => name) ?? [];
  const names = paramsOf(mcp).map(({ name }) => name);
  const idNames = ids.every((id) => names.includes(id)) ? ids : names.slice(0, ids.length);
  const others = names.filter((name) => !idNames.includes(name) && !query.includes(name));
  return { idNames, bodyName: others.length === 1 ? others[0] : undefined };
}

/** No document says which service has an operation, so the one whose name is nearest to its capability's is taken. */
export function endpointFor(operation: Operation, endpoints: readonly Endpoint[]): Endpoint | undefined {
  const segments = (operation.capabilities[0] ?? "").split(".");
  const nearness = ({ service }: Endpoint): number => {
    const parts = service.split(".");
    const shared = parts.findIndex((part, index) => part !== segments[index]);
    return shared < 0 ? parts.length + 0.5 : shared;
  };
  return endpoints
    .filter(({ transport }) => operation[transport])
    .sort((left, right) => nearness(right) - nearness(left))[0];
}
