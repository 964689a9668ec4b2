import type { Node } from "../json/node.js";

/** The members of a JWK that only its owner may know: RFC 7518, section 6. */
export const PRIVATE_KEY_MEMBERS: readonly string[] = ["d", "p", "q", "dp", "dq", "qi", "oth", "k"];

/** The first private member of each key that a profile publishes. */
export function privateKeyMembers(profile: Node): Node[] {
  return [...profile.at("keys").items(), ...profile.at("signing_keys").items()].flatMap(
    (key) => PRIVATE_KEY_MEMBERS.map((name) => key.at(name)).find(({ exists }) => exists) ?? [],
  );
}
