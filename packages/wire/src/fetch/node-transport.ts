import { isAddress } from "./public-addresses.js";

export interface Outgoing {
  readonly method: string;
  readonly headers: Headers;
  readonly body: string | Uint8Array | undefined;
  readonly signal: AbortSignal;
}

export interface Incoming {
  readonly status: number;
  readonly headers: Headers;
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type ResolveHost = (host: string) => Promise<string[]>;

/**
 * Node's modules are asked for at run time, so that no bundler meets them and no bundle loses the check on names.
 * Workers imitate these modules, but cannot choose the address of a connection.
 */
export function isNode(): boolean {
  const { navigator } = globalThis as { navigator?: { userAgent?: string } };
  return !!globalThis.process?.getBuiltinModule && navigator?.userAgent !== "Cloudflare-Workers";
}

export async function addressesOf(host: string): Promise<string[]> {
  const found = await process.getBuiltinModule("node:dns").promises.lookup(host, { all: true });
  return found.map(({ address }) => address);
}

// Pools of our own, which hold only connections that were checked.
const agents = new Map<string, object>();

/** Connects only to what `resolve` gives, so that a second DNS answer cannot change an address that was checked. */
export function pinnedRequest(url: URL, outgoing: Outgoing, resolve: ResolveHost): Promise<Incoming> {
  const { method, body, signal } = outgoing;
  const http =
    url.protocol === "https:"
      ? process.getBuiltinModule("node:https")
      : process.getBuiltinModule("node:http");
  const agent =
    (agents.get(url.protocol) as InstanceType<typeof http.Agent> | undefined) ??
    new http.Agent({ keepAlive: true, timeout: 4000 });
  agents.set(url.protocol, agent);
  return new Promise((answer, fail) => {
    const request = http.request(url, {
      method,
      agent,
      signal,
      headers: { "user-agent": "ucp-toolchain", ...Object.fromEntries(outgoing.headers) },
      lookup(host, { all }, done) {
        resolve(host).then(
          (addresses) => {
            const found = addresses
              .filter(isAddress)
              .map((address) => ({ address, family: address.includes(":") ? 6 : 4 }));
            if (!found[0]) done(new Error(`${host} has no address`), []);
            else if (all) done(null, found);
            else done(null, found[0].address, found[0].family);
          },
          (error) => done(error, []),
        );
      },
    });
    request.on("error", fail).on("response", (response) => {
      const headers = new Headers();
      for (const [name, values = []] of Object.entries(response.headersDistinct)) {
        for (const value of values) headers.append(name, value);
      }
      answer({ status: response.statusCode ?? 0, headers, body: response.on("error", fail) });
    });
    request.end(body);
  });
}
