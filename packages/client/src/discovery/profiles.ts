import { isRecord } from "@ucp/protocol/json/value";
import { isVersion } from "@ucp/protocol/versions/releases";
import { BoundedCache } from "@ucp/wire/fetch/bounded-cache";
import type { GuardOptions } from "@ucp/wire/fetch/guarded-fetch";
import { isLoopback, shown } from "@ucp/wire/fetch/url-rules";
import { type FetchedProfile, ProfileCache, type ProfileError } from "@ucp/wire/profiles/profile-cache";
import type { NetworkOptions } from "../options.js";
import { ConnectError } from "../outcome.js";

export const WELL_KNOWN = "/.well-known/ucp";

export interface Profile {
  readonly ucp: { readonly version: string; readonly [member: string]: unknown };
  readonly [member: string]: unknown;
}

/** A URL that the user gave: https, or http on loopback. */
export function typedUrl(text: string | URL, what: string): URL {
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  const isSecure = url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url));
  if (url && isSecure && !url.username && !url.password) return url;
  const rule = "must be an absolute https URL, or an http one on loopback, with no password in it";
  throw new ConnectError("invalid_profile_url", `${what} ${rule}. It is ${shown(String(text))}.`);
}

/** A business has one profile for its whole origin, unless the URL names the document itself. */
export function businessProfileUrl(business: string | URL): URL {
  const url = typedUrl(business, "The business's URL");
  return url.pathname.includes(WELL_KNOWN) ? url : new URL(WELL_KNOWN, url);
}

export function guardFor(
  typed: URL,
  { fetch, allowLoopback, trustedOrigins = [] }: NetworkOptions,
): GuardOptions {
  return {
    fetch,
    allowLoopback: allowLoopback ?? isLoopback(typed),
    trustedOrigins: [typed.origin, ...trustedOrigins.map((origin) => new URL(origin).origin)],
  };
}

const caches = new WeakMap<object, BoundedCache<ProfileCache>>();

/** Connections share profiles only if they would have fetched them in the same way. */
export function profilesFor(guard: GuardOptions, timeoutMs = 10_000): Promise<ProfileCache> {
  const client = guard.fetch ?? fetch;
  const byTrust = caches.get(client) ?? new BoundedCache<ProfileCache>(500, Number.POSITIVE_INFINITY);
  caches.set(client, byTrust);
  const options = { ...guard, capacity: 4, timeoutMs: Math.min(timeoutMs, 10_000) };
  return byTrust.get(JSON.stringify(options), async () => new ProfileCache(options));
}

export async function readProfile(profiles: ProfileCache, url: string, warnings: string[]): Promise<Profile> {
  const fetched: FetchedProfile = await profiles.get(url).catch((cause: ProfileError) => {
    // Whoever connects again means to try again.
    profiles.forget(url);
    throw new ConnectError(cause.code, cause.message, { cause });
  });
  if (isRecord(fetched.ucp) && isVersion(fetched.ucp.version)) return fetched as Profile;
  if (fetched.ucp === undefined && isVersion(fetched.version)) {
    warnings.push(`The profile at ${shown(url)} has no "ucp" object around its members.`);
    const { keys, signing_keys, ...ucp } = fetched;
    return { ucp: ucp as Profile["ucp"], ...(!!keys && { keys }), ...(!!signing_keys && { signing_keys }) };
  }
  profiles.forget(url);
  throw new ConnectError(
    "profile_malformed",
    `The profile at ${shown(url)} needs a ucp.version as YYYY-MM-DD.`,
  );
}

/** The URL of the profile for each release that a party speaks. */
export function releasesOf({ ucp }: Profile, url: string): Map<string, string> {
  const older = Object.entries(isRecord(ucp.supported_versions) ? ucp.supported_versions : {});
  const listed = older.filter(
    (entry): entry is [string, string] => isVersion(entry[0]) && typeof entry[1] === "string",
  );
  return new Map([...listed, [ucp.version, url]]);
}
