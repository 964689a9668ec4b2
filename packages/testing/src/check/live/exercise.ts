import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import { Node } from "@ucp/protocol/json/node";
import { negotiate } from "@ucp/protocol/profiles/negotiate";
import { checkUrl, FetchError } from "@ucp/wire/fetch/guarded-fetch";
import { isLoopback, shown } from "@ucp/wire/fetch/url-rules";
import { publicKeyOf, signerFor } from "@ucp/wire/signatures/keys";
import { hasPayload } from "../checks/responses.js";
import type { CheckOptions } from "../options.js";
import { Bindings } from "../traffic/bindings.js";
import type { Profile } from "../traffic/profile.js";
import { bodyOf } from "../traffic/read-response.js";
import type { Traffic } from "../traffic/traffic.js";
import { discover } from "./discover.js";
import { runFlows } from "./flows.js";
import { OwnPlatform } from "./own-platform.js";
import { platformProfile, type Variant } from "./platform-profile.js";
import { Sender, Stop } from "./sender.js";
import { Session } from "./session.js";

const GENTLE_RATE = 4;
const MAX_BYTES = 2 ** 23;
const NEEDS_PROFILE =
  "The flows need --profile-url, the URL of a platform profile that the business can fetch.";
const SHOPPING = "dev.ucp.shopping";

export const usage = (message: string, remedy: string): DiagnosticError =>
  new DiagnosticError(errorDiagnostic("usage", message, remedy));

export function typedUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw usage(`"${shown(text)}" is not a URL.`, "Write it as https://shop.example.");
  if (url.username || url.password)
    throw usage("The URL holds a user name or password.", "Pass them with --header.");
  return url;
}

export function senderFor(url: URL, options: CheckOptions): Sender {
  const { fetch, timeoutMs = 15_000 } = options;
  const isLocal = isLoopback(url) || fetch !== undefined;
  const trustedOrigins = [url, ...(options.trustedOrigins ?? []).map(typedUrl)].map(({ origin }) => origin);
  const guard = { fetch, trustedOrigins, allowLoopback: isLoopback(url), timeoutMs, maxBytes: MAX_BYTES };
  // Elsewhere the global fetch may be what knows the user's proxy.
  return new Sender(
    { ...guard, avoidGlobalFetch: isLoopback(url) },
    options.rate ?? (isLocal ? Infinity : GENTLE_RATE),
    options,
  );
}

/** Makes the traffic that the checks judge. */
export async function exercise(target: string, traffic: Traffic, options: CheckOptions): Promise<void> {
  const url = typedUrl(target);
  const { fetch, signingKey } = options;
  if (signingKey)
    await signerFor(signingKey).catch((error: Error) => Promise.reject(usage(error.message, "")));
  const isLocal = isLoopback(url) || fetch !== undefined;
  const sender = senderFor(url, options);
  if (!options.complete) traffic.skip("purchase", "No purchase is made without --complete.");
  let own: OwnPlatform | undefined;
  try {
    const address = isProfilePath(url.pathname) ? url : new URL("/.well-known/ucp", url);
    const profiles = await discover(address.href, sender, traffic);
    const usable = profiles.filter(
      ({ version, release, listedAs = release }) => version === release && listedAs === release,
    );
    if (usable.length === 0) throw new Stop("No profile of a known release could be read.");
    if (options.profileUrl) await readGivenProfile(options.profileUrl, sender, traffic);
    else if (isLocal) own = await OwnPlatform.start(signingKey);
    else {
      traffic.skip("flows", NEEDS_PROFILE);
      traffic.notes.add(NEEDS_PROFILE);
      return;
    }
    if (!own)
      traffic.skip(
        "platform",
        "This needs the profiles that the check serves itself, on loopback and without --profile-url.",
      );
    for (const business of usable) await exerciseRelease(business, sender, traffic, own);
    if (traffic.calls.length === 0)
      traffic.skip("flows", [...traffic.notes].at(-1) ?? "The business offers no operation to call.");
    else if (!traffic.calls.some(hasPayload))
      traffic.unfinished ??= `No operation was let through. ${[...traffic.notes].at(-1) ?? ""}`.trimEnd();
    if (!traffic.calls.some(({ transport }) => transport === "mcp"))
      traffic.skip("mcp", "No call was made over MCP.");
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
    traffic.cutShort(thrown.message);
  } finally {
    own?.close();
  }
  for (const webhook of own?.webhooks ?? []) await traffic.addWebhook(webhook);
}

async function readGivenProfile(
  profileUrl: string,
  { guard, options }: Sender,
  traffic: Traffic,
): Promise<void> {
  const trustedOrigins = [typedUrl(profileUrl).origin];
  const { response } = await new Sender({ ...guard, trustedOrigins }, Infinity, options).get(
    profileUrl,
    "platform profile",
  );
  const profile = bodyOf(response);
  if (profile.at("ucp", "version").text) traffic.platforms.set(profileUrl, profile);
  else
    traffic.notes.add(
      `The profile at ${shown(profileUrl)} could not be read, so it is taken to have every capability.`,
    );
}

async function exerciseRelease(
  business: Profile,
  sender: Sender,
  traffic: Traffic,
  own: OwnPlatform | undefined,
): Promise<void> {
  const { options } = sender;
  const { release } = business;
  const bindings = await Bindings.of(release);
  const urlOf =
    own &&
    ((variant: Variant): string => {
      const text = JSON.stringify(
        platformProfile(business, bindings, variant, {
          key: publicKeyOf(own.key),
          webhookUrl: own.webhookUrl,
        }),
      );
      const url = own.urlOf(`${release}/${variant}`, text);
      traffic.platforms.set(url, new Node(JSON.parse(text)));
      return url;
    });
  const profileUrl = urlOf?.("full") ?? options.profileUrl ?? "";
  const platform = traffic.platforms.get(profileUrl);
  if (release !== (platform?.at("ucp", "version").value ?? traffic.profiles[0]?.version)) {
    traffic.notes.add(`${release}: The flows need a platform profile of this release.`);
    return;
  }
  const agreed = platform && negotiate(platform.value, business.document.value);
  // A slip in the business's own entry is reported with its profile, and need not stop the flows.
  const active = business.capabilities.filter(
    (name) => !agreed?.excluded?.some((one) => one.name === name && one.reason === "not_shared"),
  );
  const setting = { traffic, sender, options, business, bindings, profileUrl, active, own };
  const sessions: Session[] = [];
  for (const transport of new Set(business.transports.map((one) => one.transport))) {
    const entries = business.transports.filter((one) => one.transport === transport && one.endpoint);
    const { endpoint } = entries.find(({ service }) => service === SHOPPING) ?? entries[0] ?? {};
    if (transport !== "rest" && transport !== "mcp")
      traffic.notes.add(`The transport ${transport} is not exercised.`);
    else if (endpoint && isAllowed(endpoint, sender, traffic))
      sessions.push(new Session(setting, transport, endpoint));
  }
  for (const session of sessions)
    await runFlows(
      session,
      sessions.filter((other) => other !== session),
      urlOf,
    );
}

function isAllowed(endpoint: string, sender: Sender, { notes }: Traffic): boolean {
  try {
    const { origin } = checkUrl(endpoint, sender.guard);
    if (
      Object.keys(sender.options.headers ?? {}).length > Object.keys(sender.credentialsFor(endpoint)).length
    ) {
      notes.add(`Your headers were not sent to ${origin}. Allow that with --trust-origin.`);
    }
    return true;
  } catch (thrown) {
    if (!(thrown instanceof FetchError)) throw thrown;
    notes.add(thrown.message);
    return false;
  }
}
