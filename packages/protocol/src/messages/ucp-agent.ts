import { isRecord } from "../json/value.js";

/** The sender's profile, or why the answer is `invalid_profile_url`. The message never repeats the input. */
export type AgentReading = { ok: true; profile: string } | { ok: false; message: string };

// RFC 8941. Each alternative starts with characters of its own, so matching takes linear time.
const KEY = "[a-z*][a-z0-9_.*-]*";
const STRING = String.raw`"(?:[ !#-\[\]-~]|\\["\\])*"`;
const NUMBER = String.raw`-?(?:\d{1,12}\.\d{1,3}|\d{1,15})`;
const TOKEN = "[A-Za-z*][\\w!#$%&'*+.^`|~:/-]*";
const BARE_ITEM = `(?:${STRING}|${NUMBER}|${TOKEN}|:[A-Za-z0-9+/=]*:|\\?[01])`;
const PARAMETERS = `(?:; *${KEY}(?:=${BARE_ITEM})?)*`;
const INNER_LIST = `\\( *(?:${BARE_ITEM}${PARAMETERS}(?: +|(?=\\))))*\\)`;
const MEMBER = new RegExp(
  `(${KEY})(?:=(${BARE_ITEM}|${INNER_LIST}))?${PARAMETERS}(?:$|[ \\t]*,[ \\t]*(?!$))`,
  "y",
);

/** Only a profile, at a plain https address, as most are. It needs neither the dictionary's parser nor the URL's. */
const PLAIN_HEADER = /^profile="https:\/\/(?!.*xn--)(?:[a-z\d-]+\.)+[a-z]+\/[\w./~-]*"$/;

const LONGEST_HEADER = 8192;
const LOOPBACK_HOST = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const EXAMPLE = 'profile="https://platform.example/.well-known/ucp"';

/** The value of the `UCP-Agent` header for a profile's URL. */
export function formatUcpAgent(profileUrl: string): string {
  // A structured field's string is ASCII, which a URL is once it has been serialized.
  const ascii = /^[!-~]*$/.test(profileUrl) ? profileUrl : new URL(profileUrl).href;
  return `profile="${ascii.replace(/["\\]/g, "\\$&")}"`;
}

let last: { header: unknown; reading: AgentReading } | undefined;

export function readUcpAgent(header: unknown): AgentReading {
  // A platform sends the same header each time, and a server and its guard both read it.
  if (!last || last.header !== header) last = { header, reading: parseUcpAgent(header) };
  return { ...last.reading };
}

function parseUcpAgent(header: unknown): AgentReading {
  const text = typeof header === "string" && header.length <= LONGEST_HEADER ? header.trim() : "";
  if (PLAIN_HEADER.test(text)) return { ok: true, profile: text.slice('profile="'.length, -1) };
  let profile: string | undefined;
  for (MEMBER.lastIndex = 0; MEMBER.lastIndex < text.length; ) {
    const member = MEMBER.exec(text);
    if (!member) return { ok: false, message: `UCP-Agent must be an RFC 8941 dictionary: ${EXAMPLE}.` };
    if (member[1] === "profile") profile = member[2];
  }
  if (!profile?.startsWith('"')) return { ok: false, message: `Send the header UCP-Agent: ${EXAMPLE}.` };
  return readProfileUrl(profile.slice(1, -1).replace(/\\(.)/g, "$1"));
}

/** The same for the `meta` of an MCP call. */
export function readMetaAgent(meta: unknown): AgentReading {
  const agent = isRecord(meta) ? meta["ucp-agent"] : undefined;
  if (isRecord(agent) && typeof agent.profile === "string") return readProfileUrl(agent.profile);
  return { ok: false, message: 'Send the URL of your profile in meta["ucp-agent"].profile.' };
}

/** Plain http passes on loopback, for development. Whoever fetches the profile decides whether it may. */
function readProfileUrl(profile: string): AgentReading {
  const url = /^https?:\/\/[^\s/]\S*$/i.test(profile) ? parseUrl(profile) : undefined;
  return url && (url.protocol === "https:" || LOOPBACK_HOST.test(url.hostname))
    ? { ok: true, profile }
    : { ok: false, message: "The profile must be an absolute https URL." };
}

function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
