import type { HttpOperation, Method, RpcMethod, Service, Transport } from "@ucp/core/services";

/** The methods of all services on one transport. Where two documents use a name, the first has it. */
export function methodsOf(services: readonly Service[], transport: "rest"): HttpOperation[];
export function methodsOf(services: readonly Service[], transport: "mcp" | "embedded"): RpcMethod[];
export function methodsOf(services: readonly Service[], transport: Transport): Method[] {
  const all = services.flatMap((one): readonly Method[] => (one.transport === transport ? one.methods : []));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}
