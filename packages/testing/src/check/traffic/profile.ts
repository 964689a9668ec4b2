import { DiagnosticError } from "@ucp/core";
import { ProfileChecker, profileVersionOf } from "@ucp/core/internal/payloads/profile-checker";
import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import type { Finding } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { isRecord } from "@ucp/protocol/json/value";
import { type SharedTransport, sharedTransports } from "@ucp/protocol/profiles/transports";
import { NEWEST_RELEASE } from "@ucp/protocol/versions/releases";
import { parseJson } from "@ucp/wire/profiles/profile-cache";
import { asRelease } from "./bindings.js";
import type { Exchange, Subject } from "./exchange.js";

/** A business's profile, as it was served. */
export interface Profile extends Subject {
  /** The key of `supported_versions` that led to it. */
  readonly listedAs: string | undefined;
  /** Exactly what was served, if that is a JSON object. */
  readonly served: Node;
  /** The same with a forgotten `ucp` wrapper put back, so that one slip does not end the run. */
  readonly document: Node;
  readonly version: string | undefined;
  readonly capabilities: readonly string[];
  readonly transports: readonly SharedTransport[];
  /** Absent for a release that is newer than this toolchain. */
  readonly findings: readonly Finding[] | undefined;
}

const checkers = new Map<string | undefined, Promise<ProfileChecker>>();

export async function readProfile(exchange: Exchange, listedAs?: string): Promise<Profile> {
  const parsed = exchange.response?.status === 200 ? parseJson(exchange.response.body) : undefined;
  const value = isRecord(parsed) ? parsed : undefined;
  const document = new Node(value && !isRecord(value.ucp) ? { ...value, ucp: value } : value);
  const version = document.at("ucp", "version").text;
  return {
    exchange,
    operation: "profile",
    release: asRelease(version) ?? asRelease(listedAs) ?? NEWEST_RELEASE,
    listedAs,
    served: new Node(value),
    document,
    version,
    capabilities: [...new Set(capabilitiesOf(document).map(({ name }) => name))],
    transports: sharedTransports(document, document),
    findings: value && (await findingsOf(value, asRelease(version))),
  };
}

export async function findingsOf(
  profile: unknown,
  version: string | undefined = profileVersionOf(profile),
): Promise<Finding[] | undefined> {
  const checker = checkers.get(version) ?? ProfileChecker.for(version, { errata: true });
  if (asRelease(version)) checkers.set(version, checker);
  try {
    return (await checker).findingsOf(profile);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

/** The URL of each older release's profile. */
export function olderProfilesOf({ document }: Profile): [version: string, url: string][] {
  return document
    .at("ucp", "supported_versions")
    .members()
    .flatMap(({ key, text }) => (text === undefined ? [] : [[String(key), text] as [string, string]]));
}
