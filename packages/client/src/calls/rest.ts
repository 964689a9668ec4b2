import type { HttpDescription } from "@ucp/validators/2026-08-25/services";
import { type Answer, type Call, type Connection, exchange } from "./exchange.js";

export function callRest(connection: Connection, call: Call): Promise<Answer> {
  const { operation, ids, query = {}, idempotencyKey, body } = call;
  const { method, route = "", parameters } = operation.rest as HttpDescription;
  const url = new URL(call.endpoint);
  const path = route.replace(/\{([^{}]+)\}/g, (_, name: string) =>
    encodeURIComponent(String(ids[operation.ids.indexOf(name)])),
  );
  url.hash = "";
  url.pathname = url.pathname.replace(/\/$/, "") + path;
  for (const [name, value] of Object.entries(query)) {
    const separator = parameters.find((one) => one.part === "query" && one.name === name)?.separator;
    const texts = [value ?? []]
      .flat()
      .map((one) => (typeof one === "object" ? JSON.stringify(one) : String(one)));
    for (const text of separator && texts.length > 0 ? [texts.join(separator)] : texts)
      url.searchParams.append(name, text);
  }
  const headers = {
    accept: "application/json",
    ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
  };
  return exchange(connection, call, { method, url: url.href, headers, body: JSON.stringify(body) });
}
