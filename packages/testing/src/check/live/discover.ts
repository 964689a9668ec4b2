import { DiagnosticError, errorDiagnostic, type Json } from "@ucp/core";
import { authorityFault, isOfficial } from "@ucp/protocol/declarations/authority";
import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import { olderProfilesOf, type Profile, readProfile } from "../traffic/profile.js";
import { bodyOf } from "../traffic/read-response.js";
import type { Traffic } from "../traffic/traffic.js";
import type { Sender } from "./sender.js";

const MOST_VERSIONS = 8;
const MOST_SCHEMAS = 20;

/** Reads the business's profiles, newest first, and the schemas of their vendors' extensions. */
export async function discover(url: string, sender: Sender, traffic: Traffic): Promise<Profile[]> {
  const fetchProfile = async (address: string, listedAs?: string): Promise<Profile> => {
    const bare = await sender.get(address, "profile");
    const credentials = sender.credentialsFor(address);
    // A profile is public, but a staging site may be locked as a whole.
    const isLocked = [401, 403].includes(bare.response?.status ?? 0) && Object.keys(credentials).length > 0;
    return readProfile(isLocked ? await sender.get(address, "profile", credentials) : bare, listedAs);
  };
  const current = await fetchProfile(url);
  const { error } = current.exchange;
  if (error?.code === "unreachable" || error?.code === "timeout") {
    throw new DiagnosticError(
      errorDiagnostic("network-error", error.message, "Check the URL, and that the business is running."),
    );
  }
  traffic.profiles.push(current);
  for (const [version, address] of olderProfilesOf(current).sort().reverse().slice(0, MOST_VERSIONS)) {
    if (URL.canParse(address) && version !== current.version)
      traffic.profiles.push(await fetchProfile(address, version));
  }
  if (!sender.options.extensions?.length) await fetchSchemas(sender, traffic);
  return traffic.profiles;
}

async function fetchSchemas(sender: Sender, { profiles, vendors }: Traffic): Promise<void> {
  const declared = profiles
    .flatMap(({ document }) => capabilitiesOf(document))
    .flatMap(({ name, entry }) => {
      const schema = entry.at("schema").text;
      return schema && !isOfficial(name) && entry.at("extends").exists && !authorityFault(name, schema)
        ? schema
        : [];
    });
  const urls = new Set(declared);
  let fetched = 0;
  for (const url of urls) {
    if (fetched++ === MOST_SCHEMAS) break;
    const { response } = await sender.get(url, "schema");
    const schema = response?.status === 200 ? (bodyOf(response).value as Json | undefined) : undefined;
    if (schema === undefined) continue;
    vendors.documents[url] = schema;
    for (const [, reference = ""] of JSON.stringify(schema).matchAll(/"\$ref":"([^"#]+)/g)) {
      const target = URL.canParse(reference, url) ? new URL(reference, url) : undefined;
      if (target?.origin === new URL(url).origin) urls.add(target.href);
    }
  }
}
