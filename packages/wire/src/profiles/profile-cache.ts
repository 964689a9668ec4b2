import { isRecord } from "@ucp/protocol/json/value";
import { BoundedCache } from "../fetch/bounded-cache.js";
import { FetchError, type GuardOptions, guardedFetch } from "../fetch/guarded-fetch.js";
import { shown } from "../fetch/url-rules.js";
import { type Jwk, keysOf } from "../signatures/keys.js";

/** A JSON object, not yet checked. It is the same object for as long as it is cached, so it can key a WeakMap. */
export type FetchedProfile = Readonly<Record<string, unknown>>;

export type ProfileErrorCode = "invalid_profile_url" | "profile_unreachable" | "profile_malformed";

/** Its message may say what a name resolved to or how a connection failed, so a business should keep that to itself. */
export class ProfileError extends Error {
  override readonly name = "ProfileError";

  constructor(
    readonly code: ProfileErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export interface ProfileCacheOptions extends GuardOptions {
  /** How many profiles to keep. The default is 500. */
  readonly capacity?: number | undefined;
}

interface Entry {
  readonly profile: FetchedProfile;
  readonly fetchedAt: number;
  readonly maxAgeMs: number;
}

// The specification's floor, and a ceiling so that a withdrawn key stops working within the hour.
const MIN_AGE_MS = 60_000;
const MAX_AGE_MS = 3_600_000;
const MAX_BYTES = 256 * 1024;
const MAX_URL_LENGTH = 2048;

/** Fetches profiles under guard, and keeps a fixed number of them for as long as their Cache-Control says. */
export class ProfileCache {
  readonly #options: GuardOptions;
  readonly #profiles: BoundedCache<Entry>;
  readonly #refreshes: BoundedCache<void>;

  constructor({ capacity = 500, ...options }: ProfileCacheOptions = {}) {
    this.#options = { ...options, maxBytes: options.maxBytes ?? MAX_BYTES };
    this.#profiles = new BoundedCache(capacity, MIN_AGE_MS);
    this.#refreshes = new BoundedCache(capacity, MIN_AGE_MS);
  }

  /** Rejects with a `ProfileError`, which is remembered for 30 seconds. */
  async get(url: string): Promise<FetchedProfile> {
    return (await this.#entry(url)).profile;
  }

  /** The profile, if `get` would neither fetch nor wait. */
  peek(url: string): FetchedProfile | undefined {
    return this.#profiles.peek(url)?.profile;
  }

  /** Makes the next `get` ask again. */
  forget(url: string): void {
    this.#profiles.delete(url);
  }

  /** The profile's keys, for `verifyMessage`. An unknown `kid` refreshes it, at most once a minute for each origin. */
  keysAt(url: string): (kid: string) => Promise<Jwk[]> {
    return async (kid) => {
      const asked = Date.now();
      const { profile, fetchedAt } = await this.#entry(url);
      const keys = keysOf(profile);
      if (fetchedAt > asked || keys.some((key) => key.kid === kid)) return keys;
      await this.#refreshes.get(new URL(url).origin, async () => {
        // A refresh that fails leaves the old profile in place.
        const fresh = await this.#fetch(url).catch(() => undefined);
        if (!fresh) return;
        this.forget(url);
        await this.#entry(url, fresh);
      });
      return keysOf(await this.get(url));
    };
  }

  #entry(url: string, known?: Entry): Promise<Entry> {
    if (url.length > MAX_URL_LENGTH) {
      throw new ProfileError(
        "invalid_profile_url",
        `A profile URL may have ${MAX_URL_LENGTH} characters at most.`,
      );
    }
    return this.#profiles.get(url, async () => known ?? this.#fetch(url), maxAgeOf);
  }

  async #fetch(url: string): Promise<Entry> {
    const init = { headers: { accept: "application/json" } };
    const { status, headers, body } = await guardedFetch(url, init, this.#options).catch((cause) => {
      const isUnsafe = cause instanceof FetchError && cause.code === "unsafe_url";
      throw new ProfileError(isUnsafe ? "invalid_profile_url" : "profile_unreachable", cause.message, {
        cause,
      });
    });
    if (status >= 300) {
      throw new ProfileError(
        "profile_unreachable",
        `Failed to fetch ${shown(url)}: the server answered ${status}.`,
      );
    }
    const profile = parseJson(body);
    if (!isRecord(profile)) {
      throw new ProfileError("profile_malformed", `The profile at ${shown(url)} is not a JSON object.`);
    }
    const seconds = Number(/(?:^|[\s,])max-age="?(\d+)/i.exec(headers.get("cache-control") ?? "")?.[1] ?? 0);
    const maxAgeMs = Math.min(Math.max(seconds * 1000, MIN_AGE_MS), MAX_AGE_MS);
    return { profile, fetchedAt: Date.now(), maxAgeMs };
  }
}

const maxAgeOf = ({ maxAgeMs }: Entry): number => maxAgeMs;

/** `undefined` for bytes that are not JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
