import { isRecord } from "@ucp/protocol/json/value";
import { isSecretPath, looksSecret } from "@ucp/standalone/validators/secrets";
import { parseText, type SentRequest } from "./traffic/exchange.js";

const MASK = "***";
const SHORTEST_SECRET = 6;
const LONGEST_BODY = 4000;
// A credential can have any name, so only these headers are shown.
const PLAIN_HEADER =
  /^(accept(-\w+)?|content-(type|digest)|ucp-agent|user-agent|idempotency-key|request-id|api-version|timestamp|signature-input|mcp-protocol-version|webhook-(id|timestamp))$/;
const ADDED_BY_CURL = /^(host|content-length|connection|accept-encoding|transfer-encoding)$/;
const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The request as a line for a POSIX shell, with its secrets masked. */
export function curlOf(request: SentRequest): string {
  const { method, url, headers, body } = masked(request, () => {});
  return [
    method === "GET" ? "curl" : `curl -X ${/^[A-Z]+$/.test(method) ? method : quoted(method)}`,
    quoted(url),
    ...headers.map((header) => `-H ${quoted(header)}`),
    ...(body === undefined ? [] : [`--data-raw ${quoted(body)}`]),
  ].join(" ");
}

/** Masks the secrets of these requests in any text, since a business may quote them back. */
export function scrubberFor(requests: readonly SentRequest[]): (text: string) => string {
  const secrets = new Set<string>();
  const found = (secret: string): void => {
    for (const part of [secret, secret.split(" ").at(-1) ?? ""])
      if (part.length >= SHORTEST_SECRET) secrets.add(part);
  };
  for (const request of requests) masked(request, found);
  return (text) => [...secrets].reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
}

function masked(request: SentRequest, found: (secret: string) => void) {
  const hide = (secret: unknown): string => {
    found(String(secret));
    return MASK;
  };
  const url = new URL(request.url);
  Object.assign(url, { username: "", password: "", hash: "" });
  url.search = [...url.searchParams]
    .map(([name, value]) => `${encodeURIComponent(name)}=${hide(value)}`)
    .join("&");
  const headers = [...request.headers]
    .filter(([name]) => !ADDED_BY_CURL.test(name))
    .map(
      ([name, value]) =>
        `${name}: ${PLAIN_HEADER.test(name) ? value.replace(/\?[^"\s]*/g, `?${MASK}`) : hide(value)}`,
    );
  const walk = (value: unknown, path: string[]): unknown => {
    if (path.length > 64) return MASK;
    if (Array.isArray(value)) return value.map((item) => walk(item, [...path, ""]));
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([name, one]) => [name, walk(one, [...path, name])]),
      );
    if (path.at(-1) === "type") return value;
    // Many shops' ids have as many digits as a card number.
    const isId = /(^|_)ids?$/.test(path.findLast(Boolean) ?? "");
    return isSecretPath(path) || (!isId && looksSecret(String(value).replace(UUID, "")))
      ? hide(value)
      : value;
  };
  const { body: text } = request;
  const parsed = parseText(text);
  const mayHoldSecret = (raw: string): boolean => isSecretPath(raw.split(/\W+/)) || looksSecret(raw);
  const body =
    parsed === undefined ? text && (mayHoldSecret(text) ? MASK : text) : JSON.stringify(walk(parsed, []));
  const cut = body && body.length > LONGEST_BODY ? `${body.slice(0, LONGEST_BODY)}…` : body;
  return { method: request.method, url: url.href, headers, body: cut };
}
