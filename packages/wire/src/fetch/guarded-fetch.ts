import {
  addressesOf,
  type Incoming,
  isNode,
  type Outgoing,
  pinnedRequest,
  type ResolveHost,
} from "./node-transport.js";
import { isAddress, isPublicAddress } from "./public-addresses.js";
import { chunksOf, readCapped } from "./read-capped.js";
import { hostOf, isLoopback, NOT_PUBLIC, shown, whyUnsafe } from "./url-rules.js";

export type Fetch = (url: string, init: RequestInit) => Response | Promise<Response>;

export interface GuardOptions {
  /** Replaces the HTTP client. Names are still checked first, but this client then picks the address itself. */
  readonly fetch?: Fetch | undefined;
  /** Replaces DNS. */
  readonly resolveHost?: ResolveHost | undefined;
  /** For development: lets `localhost`, 127.0.0.0/8 and `::1` through, over http too. */
  readonly allowLoopback?: boolean | undefined;
  /** Origins that the user named, which need not be public. */
  readonly trustedOrigins?: readonly string[] | undefined;
  /** In Node, reaches trusted origins with `node:http` too, which takes less CPU than the global `fetch`. */
  readonly avoidGlobalFetch?: boolean | undefined;
  /** From the name lookup to the last byte. The default is 10 seconds. */
  readonly timeoutMs?: number | undefined;
  /** The default is 1 MiB. */
  readonly maxBytes?: number | undefined;
}

export interface GuardedInit {
  readonly method?: string;
  readonly headers?: Headers | Record<string, string>;
  readonly body?: string | Uint8Array | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

export type FetchErrorCode =
  "unsafe_url" | "redirected" | "too_large" | "timeout" | "aborted" | "unreachable";

export class FetchError extends Error {
  override readonly name = "FetchError";

  constructor(
    readonly code: FetchErrorCode,
    url: string | URL,
    reason: string,
    cause?: unknown,
  ) {
    const verb = code === "unsafe_url" ? "Refused" : "Failed";
    super(`${verb} to fetch ${shown(String(url))}: ${reason}.`, cause === undefined ? {} : { cause });
  }
}

function isTrusted(url: URL, { allowLoopback, trustedOrigins }: GuardOptions): boolean {
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return false;
  return !!((allowLoopback && isLoopback(url)) || trustedOrigins?.includes(url.origin));
}

/** Parses a URL that the other party chose, and throws a `FetchError` if its text alone rules it out. */
export function checkUrl(text: string | URL, options: GuardOptions = {}): URL {
  if (!URL.canParse(String(text))) throw new FetchError("unsafe_url", text, "it is not an absolute URL");
  const url = new URL(text);
  const reason = isTrusted(url, options) ? undefined : whyUnsafe(url);
  if (reason) throw new FetchError("unsafe_url", url, reason);
  return url;
}

/**
 * One request to a URL that the other party chose: https, public, with no redirect, and capped in time and size.
 * Any status but a redirect is a reply. All else throws a `FetchError`.
 */
export async function guardedFetch(
  target: string | URL,
  { method = "GET", headers, body, signal }: GuardedInit = {},
  options: GuardOptions = {},
): Promise<Reply> {
  const url = checkUrl(target, options);
  const { timeoutMs = 10_000, maxBytes = 2 ** 20 } = options;
  const controller = new AbortController();
  const outgoing = { method, headers: new Headers(headers), body, signal: controller.signal };
  const aborted = (): FetchError => new FetchError("aborted", url, "it was aborted", signal?.reason);
  if (signal?.aborted) throw aborted();

  // A race, because a lookup or the user's own fetch may ignore the signal.
  let stop: (error: FetchError) => void;
  const stopped = new Promise<never>((_, reject) => {
    stop = reject;
  });
  const onAbort = (): void => stop(aborted());
  const onTimeout = (): void =>
    stop(new FetchError("timeout", url, `it timed out after ${timeoutMs / 1000} s`));
  const timer = setTimeout(onTimeout, Math.min(timeoutMs, 2 ** 31 - 1));
  signal?.addEventListener("abort", onAbort);
  const exchange = async (): Promise<Reply> => {
    const { status, headers, body } = await send(url, outgoing, options);
    // A browser shows a redirect as status 0.
    if (status === 0 || (status >= 300 && status < 400)) {
      throw new FetchError("redirected", url, "it redirects, and must be served where it is named");
    }
    const bytes = await readCapped(body, maxBytes);
    if (!bytes) throw new FetchError("too_large", url, `it is larger than the limit of ${maxBytes} bytes`);
    return { status, headers, body: bytes };
  };
  try {
    return await Promise.race([exchange(), stopped]);
  } catch (cause) {
    controller.abort();
    throw cause instanceof FetchError ? cause : new FetchError("unreachable", url, reasonOf(cause), cause);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

/** `fetch` keeps the useful words in the cause of its error. */
function reasonOf(thrown: unknown): string {
  const error = (thrown as Error | undefined)?.cause ?? thrown;
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message || code || String(error);
}

// Nobody can register these names, and only a stand-in for the network answers to them.
const DOCUMENTATION_NAME = /(^|\.)example(\.com|\.net|\.org)?$/;

async function send(url: URL, outgoing: Outgoing, options: GuardOptions): Promise<Incoming> {
  const { fetch: ownFetch, resolveHost } = options;
  if (!isTrusted(url, options)) {
    const checked = (addresses: string[]): string[] => {
      if (!addresses.every(isPublicAddress)) throw new FetchError("unsafe_url", url, NOT_PUBLIC);
      return addresses;
    };
    if (!ownFetch && !resolveHost && /\.(example|invalid)$/.test(hostOf(url))) {
      throw new FetchError("unreachable", url, "no public host has such a name");
    }
    if (isNode() && !ownFetch) {
      return pinnedRequest(url, outgoing, (name) => (resolveHost ?? addressesOf)(name).then(checked));
    }
    const host = hostOf(url);
    if (!isAddress(host)) {
      if (resolveHost) checked(await resolveHost(host));
      // Behind a proxy, only the proxy may be able to look a name up.
      else if (isNode() && !DOCUMENTATION_NAME.test(host)) checked(await addressesOf(host).catch(() => []));
      outgoing.signal.throwIfAborted();
    }
  }
  if (options.avoidGlobalFetch && isNode() && !ownFetch)
    return pinnedRequest(url, outgoing, resolveHost ?? addressesOf);
  const init = { ...outgoing, redirect: "manual" } as RequestInit;
  const { status, headers, body, redirected } = await (ownFetch ?? fetch)(url.href, init);
  return { status: redirected ? 0 : status, headers, body: body ? chunksOf(body) : [] };
}
