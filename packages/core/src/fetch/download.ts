import { get as httpGet } from "node:http";
import { get as httpsGet } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { addressesOf } from "@ucp/wire/fetch/node-transport";
import { isPublicAddress } from "@ucp/wire/fetch/public-addresses";
import { readCapped } from "@ucp/wire/fetch/read-capped";
import { NOT_PUBLIC, shown, whyUnsafe } from "@ucp/wire/fetch/url-rules";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";

export interface Reply {
  status: number;
  location?: string | undefined;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface FetchOptions {
  /** For one document, from the name lookup to the last byte. The default is 10 seconds. */
  timeoutMs?: number;
  /** For one document. The default is 8 MiB. */
  maxBytes?: number;
  /** Replaces DNS. */
  resolveHost?: (host: string) => Promise<string[]>;
  /** Replaces the HTTP client. It must connect only to `addresses`, and follow no redirect. */
  transport?: (url: URL, addresses: readonly string[], signal: AbortSignal) => Promise<Reply>;
}

const MAX_REDIRECTS = 5;

/**
 * Downloads one document. An origin that the user named is taken as it is. Any other must be https and
 * public, and may not redirect, which the specification forbids for schemas and profiles.
 */
export async function download(
  url: string,
  trusts: (url: URL) => boolean,
  options: FetchOptions,
): Promise<Uint8Array> {
  const { timeoutMs = 10_000 } = options;
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`it timed out after ${timeoutMs / 1000} s`)), timeoutMs);
  });
  try {
    return await Promise.race([follow(new URL(url), trusts, options, controller.signal), deadline]);
  } catch (cause) {
    if (cause instanceof DiagnosticError) throw cause;
    const { message, code } = cause as NodeJS.ErrnoException;
    const remedy = "Check the URL, or use a local copy with --extension or --schema-local-base.";
    throw new DiagnosticError(
      errorDiagnostic("network-error", `Failed to fetch ${shown(url)}: ${message || code}.`, remedy),
    );
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

async function follow(
  start: URL,
  trusts: (url: URL) => boolean,
  { maxBytes = 8 * 2 ** 20, resolveHost = addressesOf, transport = request }: FetchOptions,
  signal: AbortSignal,
): Promise<Uint8Array> {
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const guarded = !trusts(url);
    const reason = guarded && whyUnsafe(url);
    if (reason) throw refusal(url, reason);
    const host = url.hostname.replace(/^\[|\]$/g, "");
    const addresses = isIP(host) ? [host] : await resolveHost(host);
    if (addresses.length === 0) throw new Error(`${host} has no address`);
    if (guarded && !addresses.every(isPublicAddress)) throw refusal(url, NOT_PUBLIC);
    signal.throwIfAborted();
    const { status, location, body } = await transport(url, addresses, signal);
    if (status >= 200 && status < 300) {
      const bytes = await readCapped(body, maxBytes);
      if (!bytes) throw new Error(`it is larger than the limit of ${maxBytes} bytes`);
      return bytes;
    }
    if (status < 300 || status >= 400 || !location) throw new Error(`the server answered ${status}`);
    if (!trusts(start))
      throw new Error("it redirects, and a schema or profile must be served where it is named");
    url = new URL(location, url);
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

function refusal(url: URL, reason: string): DiagnosticError {
  const remedy = "Serve it from a public https address, or name a copy that you trust on the command line.";
  return new DiagnosticError(
    errorDiagnostic("unsafe-url", `Refused to fetch ${shown(url.href)}: ${reason}.`, remedy),
  );
}

/** Connects to the addresses that were checked, so that a second DNS answer cannot change them. */
function request(url: URL, addresses: readonly string[], signal: AbortSignal): Promise<Reply> {
  const checked = addresses.map((address) => ({ address, family: isIP(address) }));
  const pinned: LookupFunction = (_, { all }, done) =>
    all ? done(null, checked) : done(null, checked[0]?.address ?? "", checked[0]?.family);
  const headers = { accept: "application/schema+json, application/json, */*;q=0.1", "user-agent": "ucpc" };
  return new Promise((resolve, reject) => {
    const get = url.protocol === "https:" ? httpsGet : httpGet;
    get(url, { lookup: pinned, agent: false, headers, signal }, (body) => {
      body.on("error", reject);
      resolve({ status: body.statusCode ?? 0, location: body.headers.location, body });
    }).on("error", reject);
  });
}
