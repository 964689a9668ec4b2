import { isRecord } from "@ucp/protocol/json/value";
import { isLoopback } from "@ucp/wire/fetch/url-rules";
import type { ConnectOptions } from "../options.js";
import { type Profile, profilesFor, releasesOf, typedUrl } from "./profiles.js";

const TIMEOUT_MS = 3000;

/** The platform's own profiles. They are read because a business negotiates with them, but need not be reachable. */
export class Platform {
  private constructor(
    /** The URL to give for a release that none of the profiles states. */
    readonly fallbackUrl: string,
    /** Empty if the profile could not be read. */
    readonly releases: ReadonlyMap<string, string>,
    readonly options: ConnectOptions,
  ) {}

  static async of(options: ConnectOptions): Promise<Platform> {
    const given = options.profileUrl;
    const listed = isRecord(given) && !(given instanceof URL) ? Object.entries(given).sort() : [];
    for (const [, url] of listed) typedUrl(url, "Each profileUrl");
    const newest = listed.at(-1);
    if (newest) return new Platform(newest[1], new Map(listed), options);
    const url = String(given);
    const profile = await read(url, options);
    return new Platform(url, profile ? releasesOf(profile, url) : new Map(), options);
  }

  async profileFor(release: string): Promise<Profile | undefined> {
    const url = this.releases.get(release);
    const profile = url === undefined ? undefined : await read(url, this.options);
    return profile?.ucp.version === release ? profile : undefined;
  }
}

async function read(
  url: string,
  { fetch, timeoutMs = TIMEOUT_MS }: ConnectOptions,
): Promise<Profile | undefined> {
  const guard = { fetch, allowLoopback: isLoopback(typedUrl(url, "profileUrl")) };
  const profiles = await profilesFor(guard, Math.min(timeoutMs, TIMEOUT_MS));
  const profile = await profiles.get(url).catch(() => undefined);
  return isRecord(profile?.ucp) && typeof profile.ucp.version === "string" ? (profile as Profile) : undefined;
}
