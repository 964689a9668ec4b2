import { sha256 } from "@ucp/wire/signatures/sha256";
import type { Exchange } from "../context.js";
import { type Reply, wrongMethod } from "./reply.js";

/** Answers requests for one profile, with the headers that UCP asks of its host. */
export function hostProfile(profile: object): (exchange: Exchange) => Promise<Reply> {
  const body = JSON.stringify(profile);
  let etag: string | undefined;
  return async (exchange) => {
    const { method, headers: asked } = exchange.request;
    if (method !== "GET" && method !== "HEAD") return wrongMethod(exchange, ["GET", "HEAD"]);
    etag ??= `"${await sha256(body)}"`;
    const headers = { "cache-control": "public, max-age=300", etag, "access-control-allow-origin": "*" };
    if (asked.get("if-none-match")?.includes(etag)) return { status: 304, headers };
    if (method === "GET") return { status: 200, headers, body };
    return { status: 200, headers: { ...headers, "content-type": "application/json" } };
  };
}
