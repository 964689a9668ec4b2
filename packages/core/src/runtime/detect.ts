import { isObject } from "../json.js";

export type PayloadKind = "message" | "profile" | "error" | "response" | "request" | "unknown";

const PROFILE_MEMBERS = ["ucp", "keys", "signing_keys", "payment"];

/** What a document looks like from its top level. A `request` is one with `meta.profile` beside its body. */
export function payloadKindOf(payload: unknown): PayloadKind {
  if (!isObject(payload)) return "unknown";
  const { ucp, jsonrpc } = payload;
  if (jsonrpc !== undefined && profileUrlOf(payload) === undefined) return "message";
  if (!isObject(ucp)) return profileUrlOf(payload) === undefined ? "unknown" : "request";
  if (payload.id !== undefined) return "response";
  if (ucp.status === "error") return "error";
  const hasProfileMember = (ucp.services ?? payload.keys ?? payload.signing_keys) !== undefined;
  const others = Object.keys(payload).filter((name) => !PROFILE_MEMBERS.includes(name));
  const hasBody = others.some((name) => Array.isArray(payload[name]) || name === "product");
  return others.length === 0 || (hasProfileMember && !hasBody) ? "profile" : "response";
}

export function profileUrlOf(params: unknown): string | undefined {
  const meta = isObject(params) && isObject(params.meta) ? params.meta : {};
  const agent = meta["ucp-agent"];
  const url = meta.profile ?? (isObject(agent) ? agent.profile : undefined);
  return typeof url === "string" ? url : undefined;
}
