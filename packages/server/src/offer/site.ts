import { isLoopback } from "@ucp/wire/fetch/url-rules";
import type { Transport } from "../context.js";
import type { Settings } from "../options.js";

export const PROFILE_PATH = "/.well-known/ucp";

/** Where the business is served. */
export interface Site {
  readonly origin: string;
  /** With no final slash, so the root is "". */
  readonly paths: Partial<Record<Transport, string>>;
  readonly isDevelopment: boolean;
}

export function siteOf({ url, endpoints, development }: Settings): Site {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.href !== `${parsed.origin}/`) {
    throw new TypeError('"url" must be an origin, such as https://shop.example. Paths go in "endpoints".');
  }
  if (parsed.protocol !== "https:" && !isLoopback(parsed)) {
    throw new TypeError('"url" must be https, unless it is on loopback.');
  }
  const { rest = "/ucp", mcp = "/ucp/mcp" } = endpoints ?? {};
  if (rest === false && mcp === false) throw new TypeError('"endpoints" leaves no transport to serve.');
  const pathOf = (path: string | false): string | undefined => {
    if (path === false) return undefined;
    if (!/^\/(?!\/)[^?#]*$/.test(path)) throw new TypeError('Each of "endpoints" is a path, such as /ucp.');
    return new URL(path, parsed).pathname.replace(/\/+$/, "");
  };
  return {
    origin: parsed.origin,
    paths: { rest: pathOf(rest), mcp: pathOf(mcp) },
    isDevelopment: development ?? isLoopback(parsed),
  };
}
