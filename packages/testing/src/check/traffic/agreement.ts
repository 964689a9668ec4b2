import type { Node } from "@ucp/protocol/json/node";
import { negotiate } from "@ucp/protocol/profiles/negotiate";
import type { Call } from "./call.js";
import type { Profile } from "./profile.js";

type Agreement = ReturnType<typeof negotiate>;

// A run has hundreds of calls between a few pairs of profiles.
const agreements = new WeakMap<Profile, WeakMap<Node, Agreement>>();

/** What the call's two parties agree on, if both profiles are known. */
export function agreementOf({ business, platform }: Call): Agreement | undefined {
  if (!business || !platform) return undefined;
  const known = agreements.get(business) ?? new WeakMap<Node, Agreement>();
  const agreed = known.get(platform) ?? negotiate(platform.value, business.document.value);
  agreements.set(business, known.set(platform, agreed));
  return agreed;
}
