import { entitiesOf } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import { type ActiveCapability, negotiate } from "@ucp/protocol/profiles/negotiate";
import { checkUrl, type GuardOptions } from "@ucp/wire/fetch/guarded-fetch";
import { shown } from "@ucp/wire/fetch/url-rules";
import type { ProfileCache } from "@ucp/wire/profiles/profile-cache";
import type { ConnectOptions, Transport } from "../options.js";
import { ConnectError } from "../outcome.js";
import { Platform } from "./platform.js";
import {
  businessProfileUrl,
  guardFor,
  type Profile,
  profilesFor,
  readProfile,
  releasesOf,
} from "./profiles.js";

export interface Endpoint {
  /** Such as `dev.ucp.shopping`. */
  readonly service: string;
  readonly transport: Transport;
  readonly url: string;
}

/** What discovery and negotiation found. */
export interface Business {
  readonly profileUrl: string;
  /** As the business wrote it for this release. It is not validated. */
  readonly profile: Profile;
  /** The release on the wire. */
  readonly release: string;
  readonly capabilities: Readonly<Record<string, [ActiveCapability]>>;
  readonly endpoints: readonly Endpoint[];
  /** Slips that did not stop the connection. */
  readonly warnings: readonly string[];
}

export interface Discovery {
  readonly business: Business;
  readonly platformUrl: string;
  readonly guard: GuardOptions;
  readonly profiles: ProfileCache;
}

export async function discover(
  url: string | URL,
  version: string,
  options: ConnectOptions,
): Promise<Discovery> {
  const start = businessProfileUrl(url);
  const guard = guardFor(start, options);
  const profiles = await profilesFor(guard, options.timeoutMs);
  const warnings: string[] = [];
  const [platform, current] = await Promise.all([
    Platform.of(options),
    readProfile(profiles, start.href, warnings),
  ]);

  const offered = releasesOf(current, start.href);
  const release = await chooseRelease(version, [...offered.keys()], [...platform.releases.keys()]);
  const profileUrl = offered.get(release) as string;
  const profile =
    release === current.ucp.version ? current : await readProfile(profiles, profileUrl, warnings);
  if (profile.ucp.version !== release) {
    const message = `${shown(profileUrl)} is listed as the profile for ${release}, but states ${profile.ucp.version}.`;
    throw new ConnectError("profile_malformed", message);
  }

  const own = await platform.profileFor(release);
  if (!own) {
    warnings.push(
      `No profile of yours for ${release} could be read, so all that the business offers is taken as shared.`,
    );
  }
  const agreed = negotiate(own ?? profile, profile);
  if (!agreed.ok) throw new ConnectError("capabilities_incompatible", agreed.issues[0]?.message ?? "");
  const endpoints = endpointsOf(profile, guard, options, warnings);
  const business = { profileUrl, profile, release, capabilities: agreed.capabilities, endpoints, warnings };
  return { business, platformUrl: platform.releases.get(release) ?? platform.fallbackUrl, guard, profiles };
}

/** The client's own release comes first, but a business goes by the release in the platform's profile. */
async function chooseRelease(version: string, offered: string[], stated: string[]): Promise<string> {
  if (offered.includes(version) && (stated.length === 0 || stated.includes(version))) return version;
  const convertible: readonly string[] = (await import("@ucp/convert")).CONVERTIBLE_RELEASES;
  const spoken = [...new Set([version, ...(convertible.includes(version) ? convertible.toReversed() : [])])];
  const shared = spoken.filter((release) => offered.includes(release));
  const release = shared.find((one) => stated.includes(one)) ?? shared[0];
  if (release !== undefined) return release;
  const message = `The business speaks ${offered.sort().join(", ")}, and this client speaks ${spoken.join(", ")}.`;
  throw new ConnectError("version_unsupported", message);
}

function endpointsOf(
  profile: Profile,
  guard: GuardOptions,
  options: ConnectOptions,
  warnings: string[],
): Endpoint[] {
  const wanted: Transport[] = options.transport ? [options.transport] : ["rest", "mcp"];
  const refusals: string[] = [];
  const entities = entitiesOf(new Node(profile), ["services"]);
  const isCurrent = ({ entry }: { entry: Node }): number =>
    Number(entry.at("version").value === profile.ucp.version);
  const endpoints = wanted.flatMap((transport) =>
    entities
      .toSorted((left, right) => isCurrent(right) - isCurrent(left))
      .flatMap(({ name, entry }) => {
        const url = entry.at("endpoint").text;
        if (entry.at("transport").value !== transport || url === undefined) return [];
        try {
          return [{ service: name, transport, url: checkUrl(url, guard).href }];
        } catch (error) {
          refusals.push((error as Error).message);
          return [];
        }
      }),
  );
  if (endpoints.length === 0) {
    const message = `The business has no usable ${wanted.join(" or ")} endpoint.`;
    throw new ConnectError("no_transport", [message, ...refusals].join(" "));
  }
  warnings.push(...refusals);
  for (const origin of new Set(endpoints.map(({ url }) => new URL(url).origin))) {
    if (options.headers && !guard.trustedOrigins?.includes(origin)) {
      warnings.push(
        `Your headers are not sent to ${origin}. If it is the business's own, add it to trustedOrigins.`,
      );
    }
  }
  return endpoints;
}
