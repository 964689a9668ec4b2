import type { GuardOptions } from "@ucp/wire/fetch/guarded-fetch";
import { type FetchedProfile, ProfileCache, ProfileError } from "@ucp/wire/profiles/profile-cache";
import { keysOf } from "@ucp/wire/signatures/keys";
import type { KeySource } from "@ucp/wire/signatures/verify";
import type { Offer } from "../offer/offer.js";
import { ProtocolError } from "../protocol-error.js";
import { type Agreement, agree } from "./agreement.js";

export interface ResolvedPlatform {
  readonly profile: FetchedProfile;
  readonly agreement: Agreement;
  /** The business's own code gave the profile, so it is never fetched. */
  readonly isKnown: boolean;
}

// The fetch's own words would tell a stranger what a name resolves to, and which ports answer.
const DISCREET = {
  invalid_profile_url: "The profile must be at a public https URL.",
  profile_unreachable: "The profile could not be fetched. It must answer 200 at once, with no redirect.",
  profile_malformed: "The profile is not a JSON object.",
};

/** Finds platforms' profiles, and negotiates once with each. */
export class Platforms {
  readonly guard: GuardOptions;
  readonly #offer: Offer;
  readonly #cache: ProfileCache;
  readonly #agreements = new WeakMap<object, Agreement | ProtocolError>();

  constructor(offer: Offer) {
    this.#offer = offer;
    this.guard = { fetch: offer.options.fetch, allowLoopback: offer.site.isDevelopment };
    this.#cache = new ProfileCache({ ...this.guard, timeoutMs: 5000 });
  }

  /** Rejects with a `ProtocolError` if discovery fails, or if the platform's release is not spoken. */
  async resolve(url: string): Promise<ResolvedPlatform> {
    const known = (await this.#offer.options.knownPlatform?.(url)) || this.#ownProfileAt(url);
    if (known) return this.#agreed(known as FetchedProfile, true);
    try {
      return this.#agreed(await this.#cache.get(url), false);
    } catch (error) {
      throw this.#worded(error);
    }
  }

  /** What `resolve` would give or throw, if that needs no waiting. */
  cached(url: string): ResolvedPlatform | undefined {
    const profile = this.#offer.options.knownPlatform ? undefined : this.#cache.peek(url);
    return profile && this.#agreed(profile, false);
  }

  #agreed(profile: FetchedProfile, isKnown: boolean): ResolvedPlatform {
    let agreement = this.#agreements.get(profile);
    if (!agreement) {
      agreement = agree(this.#offer, profile, isKnown);
      this.#agreements.set(profile, agreement);
    }
    if (agreement instanceof ProtocolError) throw agreement;
    return { profile, agreement, isKnown };
  }

  keysOf(url: string, { profile, isKnown }: ResolvedPlatform): KeySource {
    if (isKnown) return keysOf(profile);
    return (kid) =>
      this.#cache
        .keysAt(url)(kid)
        .catch((error) => Promise.reject(this.#worded(error)));
  }

  /** In development a request may name the business's own profile, and so needs none of its own. */
  #ownProfileAt(url: string): object | undefined {
    const { site, offered } = this.#offer;
    return site.isDevelopment ? offered.find(({ path }) => url === site.origin + path)?.profile : undefined;
  }

  #worded(cause: unknown): unknown {
    if (!(cause instanceof ProfileError)) return cause;
    const message = this.#offer.site.isDevelopment ? cause.message : DISCREET[cause.code];
    return new ProtocolError(cause.code, message, { cause });
  }
}
