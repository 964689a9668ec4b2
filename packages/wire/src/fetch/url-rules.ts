import { isAddress, isPublicAddress } from "./public-addresses.js";

export const NOT_PUBLIC = "it leads to a private or special-use address";

/** The host as a resolver takes it: no brackets, and no final dot. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$|\.$/g, "");
}

export function isLoopback(url: URL): boolean {
  return /^(localhost|127(\.\d+){3}|::1)$/.test(hostOf(url));
}

/** What can be said against a stranger's URL without looking its name up. */
export function whyUnsafe(url: URL): string | undefined {
  if (url.protocol !== "https:") return "it is not https";
  if (url.username || url.password) return "it holds a user name or password";
  const host = hostOf(url);
  const isPublic = isAddress(host)
    ? isPublicAddress(host)
    : host.includes(".") && !/\.(localhost|local|internal|home\.arpa|)$/.test(host);
  return isPublic ? undefined : NOT_PUBLIC;
}

/** A URL without the parts that may hold a secret. */
export function shown(url: string): string {
  return url.replace(/\/\/[^/]*@/, "//").replace(/\?.*/s, "");
}
