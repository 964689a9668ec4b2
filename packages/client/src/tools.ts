import { isRecord } from "@ucp/protocol/json/value";
import { type CompactTool, compactTools } from "@ucp/validators/2026-08-25/services";
import { perform, servedAt } from "./calls/call.js";
import { layoutOf, type Operation, operationsOf } from "./calls/operations.js";
import { connectionOf } from "./connect.js";
import type { CallOptions } from "./options.js";
import type { Outcome } from "./outcome.js";

export interface Tool extends CompactTool {
  /** Takes what the model wrote. A mistake in it comes back as a failure, whose message the model can act on. */
  call(input: unknown, options?: CallOptions): Promise<Outcome<unknown>>;
}

/** The negotiated operations as tools for a model, over either transport. The client fills in `meta` itself. */
export function toolsOf(client: { readonly business: object }): Tool[] {
  const connection = connectionOf(client);
  const { bindings, business } = connection;
  const operations = operationsOf(bindings.plain).filter((one) => servedAt(one, business));
  const capabilities = Object.keys(business.capabilities);
  const service = bindings.checks("request", capabilities).mcp as never;
  const withTools = capabilities.filter((name) =>
    operations.some(({ mcp }) => mcp?.capabilities.includes(name)),
  );
  return compactTools(service, { capabilities: withTools }).flatMap((tool): Tool[] => {
    const operation = operations.find(({ name }) => name === tool.name);
    if (!operation) return [];
    const meta = operation.mcp?.params.find(({ role }) => role === "meta")?.name;
    const { properties = {}, required = [] } = tool.inputSchema;
    const inputSchema = {
      ...tool.inputSchema,
      properties: Object.fromEntries(Object.entries(properties).filter(([name]) => name !== meta)),
      required: required.filter((name) => name !== meta),
    };
    const call: Tool["call"] = (input, options) =>
      perform(connection, operation, argumentsFrom(operation, input, options));
    return [{ ...tool, inputSchema, annotations: { readOnlyHint: operation.isReadOnly }, call }];
  });
}

function argumentsFrom(operation: Operation, input: unknown, options: CallOptions | undefined): unknown[] {
  const given = isRecord(input) ? input : {};
  const { idNames, bodyName } = layoutOf(operation);
  const others = Object.entries(given).filter(([name]) => !idNames.includes(name));
  const isQuery = ([name]: [string, unknown]): boolean =>
    !!operation.rest?.parameters.some((one) => one.part === "query" && one.name === name);
  const body =
    bodyName === undefined ? Object.fromEntries(others.filter((one) => !isQuery(one))) : given[bodyName];
  const query = Object.fromEntries(others.filter(isQuery));
  return [...idNames.map((name) => given[name]), ...(operation.hasBody ? [body] : []), { ...options, query }];
}
