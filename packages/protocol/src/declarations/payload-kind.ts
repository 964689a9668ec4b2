import { Node } from "../json/node.js";
import { isObject, type JsonObject } from "../json/value.js";
import { hasEndpoint, REGISTRIES } from "./registry.js";

export type PayloadKind = "message" | "profile" | "error" | "response" | "request" | "unknown";

/** The members of a profile's `ucp` that people write beside it instead. */
export const ENVELOPE_MEMBERS: readonly string[] = ["version", "supported_versions", ...REGISTRIES];
const PROFILE_MEMBERS = ["$schema", "ucp", "keys", "signing_keys", "payment", ...ENVELOPE_MEMBERS];
const RESULT_MEMBERS = ["product", "products", "locations", "line_items", "messages"];

/** Whatever is saved at this path is served as a business's profile. */
export function isProfilePath(path: string): boolean {
  return /(^|[/\\])\.well-known[/\\]ucp(\.json)?$/.test(path);
}

/** Other formats have `services` or `capabilities` too, so one alone counts only where UCP is named. */
function isMeantAsProfile(payload: JsonObject): boolean {
  const registries = REGISTRIES.filter((name) => payload[name] !== undefined);
  const words = [Object.keys(payload), payload.protocol, ...registries.map((name) => payload[name])];
  return (
    registries.length > 1 ||
    (registries.length > 0 && /(?<![a-z])(dev\.ucp\.|"ucp)/i.test(JSON.stringify(words)))
  );
}

/** What a document looks like from its top level. A `request` is one with `meta.profile` beside its body. */
export function payloadKindOf(payload: unknown): PayloadKind {
  if (!isObject(payload)) return "unknown";
  const { ucp, jsonrpc } = payload;
  if (jsonrpc !== undefined && profileUrlOf(payload) === undefined) return "message";
  if (!isObject(ucp) && profileUrlOf(payload) !== undefined) return "request";
  if (!isObject(ucp)) return isMeantAsProfile(payload) ? "profile" : "unknown";
  if (payload.id !== undefined) return "response";
  if (ucp.status === "error") return "error";
  const others = Object.keys(payload).filter((name) => !PROFILE_MEMBERS.includes(name));
  if (others.length === 0) return "profile";
  if (others.some((name) => RESULT_MEMBERS.includes(name))) return "response";
  // Any other list may be a vendor's result, or something that a merchant added to a profile.
  if (others.some((name) => Array.isArray(payload[name])))
    return hasEndpoint(new Node(payload)) ? "profile" : "response";
  const signs = [ucp.services, payload.services, payload.capabilities, payload.keys, payload.signing_keys];
  return signs.some((sign) => sign !== undefined) ? "profile" : "response";
}

export function profileUrlOf(params: unknown): string | undefined {
  const meta = isObject(params) && isObject(params.meta) ? params.meta : {};
  const agent = meta["ucp-agent"];
  const url = meta.profile ?? (isObject(agent) ? agent.profile : undefined);
  return typeof url === "string" ? url : undefined;
}
