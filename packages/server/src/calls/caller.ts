import { isSigned, verifyMessage } from "@ucp/wire/signatures/verify";
import type { Identified, Platform } from "../context.js";
import type { Offer } from "../offer/offer.js";
import { ProtocolError } from "../protocol-error.js";
import type { Call } from "./call.js";
import type { Platforms, ResolvedPlatform } from "./platforms.js";

export const ORDER = "dev.ucp.shopping.order";

export interface Caller {
  readonly platform: Platform;
  readonly principal: Identified | undefined;
}

function mustVerify({ requireSignature, authenticate }: Offer["options"], call: Call): boolean {
  // UCP lets no business give an order to a caller that has proven nothing.
  const isOrder = !authenticate && call.operation.capabilities.includes(ORDER);
  return requireSignature || isOrder || isSigned(call.exchange.request.headers);
}

/** The caller, if there is nothing to verify and no hook to ask. */
export function anonymous({ options }: Offer, call: Call, { profile }: ResolvedPlatform): Caller | undefined {
  if (options.authenticate || mustVerify(options, call)) return undefined;
  return { platform: { profileUrl: call.profileUrl, profile, keyId: undefined }, principal: undefined };
}

/** Verifies the signature, and then asks the business's own hook. */
export async function identify(
  { options, site }: Offer,
  platforms: Platforms,
  call: Call,
  resolved: ResolvedPlatform,
): Promise<Caller> {
  const { operation, profileUrl } = call;
  const { request } = call.exchange;
  let keyId: string | undefined;
  if (mustVerify(options, call)) {
    // The configured origin, and not the Host header: a proxy changes that, and so can a relay from another shop.
    const url = site.origin + call.target;
    const message = { method: request.method, url, headers: request.headers, body: call.rawBody };
    const verified = await verifyMessage(message, platforms.keysOf(profileUrl, resolved));
    if (!verified.ok) throw new ProtocolError(verified.code, verified.message);
    keyId = verified.keyId;
  }
  const platform = { profileUrl, profile: resolved.profile, keyId };
  if (!options.authenticate) return { platform, principal: undefined };
  const principal = await options.authenticate(request, { operation: operation.name, platform });
  if (!principal) throw new ProtocolError("unauthorized", "The request's credentials are missing or wrong.");
  if (typeof principal.id !== "string") {
    throw new TypeError('"authenticate" must give an object whose "id" is a string, or nothing.');
  }
  return { platform, principal };
}
