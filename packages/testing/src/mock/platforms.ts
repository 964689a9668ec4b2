import { getMember } from "@ucp/protocol/json/value";
import { readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import { isLoopback } from "@ucp/wire/fetch/url-rules";
import type { MockOptions } from "./options.js";

/** Whether the mock makes up this platform's profile, so that nobody has to host one. */
export function isAssumed(profileUrl: string, { strict, platforms }: MockOptions): boolean {
  return !strict && !getMember(platforms, profileUrl) && !isLoopback(new URL(profileUrl));
}

/** A platform whose profile is not fetched has no keys, so its signature would be refused. Gives nothing otherwise. */
export function withoutUnverifiableSignature(request: Request, options: MockOptions): Request | undefined {
  if (!request.headers.has("signature") && !request.headers.has("signature-input")) return undefined;
  const agent = readUcpAgent(request.headers.get("ucp-agent"));
  if (!agent.ok || !isAssumed(agent.profile, options)) return undefined;
  const headers = new Headers(request.headers);
  for (const name of ["signature", "signature-input"]) headers.delete(name);
  return new Request(request, { headers });
}
