import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  CallToolRequestSchema,
  ErrorCode,
  ListToolsRequestSchema,
  type ListToolsResult,
  McpError,
} from "@modelcontextprotocol/sdk/types.js";
import { discount } from "@ucp/validators/2026-08-25";
import { mcp } from "@ucp/validators/2026-08-25/services";
import { Shop } from "../rest-merchant/shop.js";

const service = mcp.with(discount).withOptions({ errata: true, omitted: "strip" });

/** `tools` is the content of `mcp/tools.json`, which `ucpc generate --emit mcp` writes. */
export function createServer(tools: ListToolsResult, shop: Shop = new Shop()): Server {
  const server = new Server({ name: "tea-shop", version: "1.0.0" }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => tools);
  server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
    const call = service.validateToolCall(params);
    // Wrong arguments are a result, which the model reads and can correct.
    if (!call.ok && call.result) return call.result;
    // The SDK sends a thrown error's code, message and data as the JSON-RPC error.
    if (!call.ok) throw Object.assign(new Error(), call.error);
    const { name, arguments: input } = call.value;
    switch (name) {
      case "create_checkout":
        return service.toolResult(name, shop.create(input.checkout));
      case "get_checkout":
        return service.toolResult(name, shop.get(input.id));
      case "update_checkout":
        return service.toolResult(name, shop.update(input.id, input.checkout));
      case "complete_checkout":
        return service.toolResult(name, shop.complete(input.id, input.checkout));
      case "cancel_checkout":
        return service.toolResult(name, shop.cancel(input.id));
      default:
        throw new McpError(ErrorCode.InvalidParams, `This shop does not offer ${name}.`);
    }
  });
  return server;
}
