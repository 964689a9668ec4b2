import { DiagnosticError, errorDiagnostic, type Json } from "@ucp/core";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import { hasEndpoint } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import { NEWEST_RELEASE } from "@ucp/protocol/versions/releases";
import { Bindings } from "./bindings.js";
import { type Exchange, parseText } from "./exchange.js";
import { olderProfilesOf, readProfile } from "./profile.js";
import { agentOf, routeOf } from "./read-request.js";
import { bodyOf } from "./read-response.js";
import type { Traffic } from "./traffic.js";

/** Reads an HTTP Archive. Entries that are no part of UCP are counted and passed over. */
export async function addRecording(traffic: Traffic, har: unknown): Promise<void> {
  const entries = new Node(har).at("log", "entries");
  if (!Array.isArray(entries.value)) {
    const remedy = "Export the traffic as HAR from a browser or a proxy.";
    throw new DiagnosticError(
      errorDiagnostic("invalid-har", 'A HAR file has a list at "log.entries".', remedy),
    );
  }
  const exchanges = entries.items().flatMap((entry) => exchangeOf(entry) ?? []);
  const services = (await Bindings.of(NEWEST_RELEASE)).with();
  const routes = exchanges.map(({ request }) => routeOf(request, services));
  const agents = exchanges.flatMap(({ request }, index) => {
    const agent = routes[index] && agentOf(request, routes[index]);
    return agent?.ok ? agent.profile : [];
  });
  await addDocuments(traffic, exchanges, new Set(agents));
  for (const [index, exchange] of exchanges.entries()) {
    const { request, response } = exchange;
    const route = routes[index];
    const body = new Node(parseText(request.body));
    if (route) {
      // Other APIs have carts and orders too.
      const signs = [
        request.headers.has("ucp-agent"),
        agentOf(request, route).ok,
        bodyOf(response).at("ucp").exists,
      ];
      if (signs.includes(true) || traffic.profilesAt(request.url).length > 0)
        await traffic.addCall(exchange, route);
    } else if (request.method === "POST" && body.at("checkout_id").exists && body.at("ucp").exists) {
      await traffic.addWebhook(exchange);
    }
  }
  const judged = traffic.profiles.length + traffic.calls.length + traffic.webhooks.length;
  const all = entries.items().length;
  if (judged === 0) {
    const remedy = "Record the calls between a platform and a business, with their bodies.";
    throw new DiagnosticError(errorDiagnostic("invalid-har", `None of the ${all} entries is UCP.`, remedy));
  }
  if (judged < all)
    traffic.notes.add(`${all - judged} of ${all} entries are no UCP operation over REST or MCP.`);
}

async function addDocuments(traffic: Traffic, exchanges: Exchange[], agents: Set<string>): Promise<void> {
  const fetched = exchanges.filter(
    ({ request, response }) => request.method === "GET" && response && response.status !== 304,
  );
  for (const exchange of fetched) {
    const { url } = exchange.request;
    const document = bodyOf(exchange.response);
    if (agents.has(url) && document.at("ucp").exists) traffic.platforms.set(url, document);
    if (document.at("$defs").exists) traffic.vendors.documents[url] = document.value as Json;
    const isPlatform = agents.has(url) && !hasEndpoint(document);
    if (isProfilePath(new URL(url).pathname) && !isPlatform)
      traffic.profiles.push(await readProfile(exchange));
  }
  const older = new Map(traffic.profiles.flatMap(olderProfilesOf).map(([version, url]) => [url, version]));
  for (const exchange of fetched) {
    const version = older.get(exchange.request.url);
    if (version) traffic.profiles.push(await readProfile(exchange, version));
  }
}

function exchangeOf(entry: Node): Exchange | undefined {
  const [request, response] = [entry.at("request"), entry.at("response")];
  const [method, url] = [request.at("method").text, request.at("url").text];
  if (!method || !url || !URL.canParse(url)) return undefined;
  const body = request.at("postData", "text").text || undefined;
  // Nothing can be said of a request whose body was left out.
  if (body === undefined && Number(request.at("bodySize").value) > 0) return undefined;
  const status = Number(response.at("status").value);
  const content = response.at("content");
  const text = content.at("text").text;
  const isRecorded = status > 0 && (!!text || content.at("size").value === 0 || status >= 300);
  const bytes = Buffer.from(text ?? "", content.at("encoding").value === "base64" ? "base64" : "utf8");
  return {
    entry: Number(entry.key) + 1,
    request: { method: method.toUpperCase(), url, headers: headersOf(request), body },
    response: isRecorded ? { status, headers: headersOf(response), body: bytes } : undefined,
  };
}

function headersOf(message: Node): Headers {
  const headers = new Headers();
  for (const header of message.at("headers").items()) {
    try {
      headers.append(header.at("name").text ?? "", header.at("value").text ?? "");
    } catch {
      // HTTP/2's pseudo-headers, such as `:path`, repeat what the entry says elsewhere.
    }
  }
  return headers;
}
