import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import type { ListToolsResult } from "@modelcontextprotocol/sdk/types.js";
import { Shop } from "../rest-merchant/shop.js";
import { createServer } from "./server.js";

/** The same server over HTTP. It keeps no session, so an agent may call a tool without `initialize`. */
export function createHandler(
  tools: ListToolsResult,
  shop: Shop = new Shop(),
): (request: Request) => Promise<Response> {
  return async (request) => {
    if (request.method !== "POST") return new Response(null, { status: 405, headers: { allow: "POST" } });
    // Every answer is JSON, yet the SDK refuses an agent that does not also accept event streams.
    const headers = new Headers(request.headers);
    headers.set("accept", "application/json, text/event-stream");
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    await createServer(tools, shop).connect(transport);
    return transport.handleRequest(new Request(request, { headers }));
  };
}
