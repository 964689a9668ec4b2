import { signingAlgorithmOf } from "@ucp/wire/signatures/keys";
import type { LooseOptions } from "../options.js";
import { type Operation, operationsOf } from "./operations.js";
import { profileOf } from "./profile.js";
import { type Releases, releasesOf } from "./releases.js";
import { servicesFrom } from "./services.js";
import { type Site, siteOf } from "./site.js";

/** All that follows from the options alone. */
export interface Offer extends Releases {
  readonly options: LooseOptions;
  readonly site: Site;
  readonly operations: readonly Operation[];
}

/** Throws a `TypeError` for options that could never work, so that they fail at the start and not on a request. */
export function offerOf(options: LooseOptions): Offer {
  const { extensions = [], keys = [], maxBodyBytes = 0 } = options;
  if (!extensions.every((extension) => extension?.additions)) {
    throw new TypeError('"extensions" takes exports of generated validators, such as discount.');
  }
  if (!Array.isArray(keys) || !keys.every((key) => key?.kid && key.x)) {
    throw new TypeError('"keys" takes a list of JWKs. Put first the private one that "ucpc keygen" writes.');
  }
  // Or else a response would fail to be signed after its handler had run.
  if (keys[0]) signingAlgorithmOf(keys[0]);
  if (new Set(keys.map(({ kid }) => kid)).size < keys.length)
    throw new TypeError('Two of "keys" have one kid.');
  if (!(maxBodyBytes >= 0)) throw new RangeError("maxBodyBytes must be a number of bytes.");
  const site = siteOf(options);
  const services = servicesFrom(options.services);
  const foreign = extensions.find(({ release = services.version }) => release !== services.version);
  if (foreign) {
    throw new TypeError(
      `${foreign.name} is for ${foreign.release}, but the handlers are for ${services.version}.`,
    );
  }
  const operations = operationsOf(services, options.capabilities);
  const profile = profileOf(options, services, operations, site);
  return { options, site, operations, ...releasesOf(options, services, profile, site) };
}
