import type { Path } from "@ucp/protocol/json/issue";
import type { JsonObject } from "@ucp/protocol/json/value";
import { PRIVATE_KEY_MEMBERS } from "@ucp/protocol/profiles/private-keys";
import { alreadyNewer, listOf, objectOf, text } from "../fits.js";
import { replaced, without } from "../members.js";
import { type Change, type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const NEEDED = new Map<unknown, string[]>([
  ["EC", ["crv", "x", "y"]],
  ["OKP", ["crv", "x"]],
]);
const ALGORITHMS = new Map<unknown, string>([
  ["P-256", "ES256"],
  ["P-384", "ES384"],
  ["Ed25519", "EdDSA"],
]);

function checkKey(key: JsonObject, place: Place, ...below: Path): undefined {
  for (const name of PRIVATE_KEY_MEMBERS.filter((one) => key[one] !== undefined)) {
    place.refuse("This is private key material. Remove it, and replace the key.", ...below, name);
  }
  for (const name of NEEDED.get(key.kty) ?? []) {
    if (key[name] === undefined) place.refuse(`A key of type ${key.kty} now needs this.`, ...below, name);
  }
  const algorithm = ALGORITHMS.get(key.crv);
  if (algorithm && (key.alg ?? algorithm) !== algorithm)
    place.refuse(`This curve goes with ${algorithm}.`, ...below, "alg");
}

function move(from: string, to: string): Change {
  return onObject((profile) => {
    const keys = profile[from];
    return keys === undefined ? undefined : replaced(profile, from, { [to]: keys });
  });
}

const isKeys = listOf(
  objectOf({ kid: text, kty: text }, { crv: text, x: text, y: text, alg: text, use: text }),
);

/** Some older profiles publish `keys` early. Where both lists are given, the release's own is the one in force. */
function keepEarlyKeys(profile: JsonObject, place: Place): Outcome {
  const { keys, signing_keys } = profile;
  if (keys === undefined) return;
  if (signing_keys === undefined && isKeys(keys)) {
    for (const [index, key] of (keys as JsonObject[]).entries()) checkKey(key, place, "keys", index);
    return place.lose(alreadyNewer, "keys");
  }
  place.lose("Only signing_keys is in force in 2026-04-08.", "keys");
  return without(profile, "keys");
}

const kinds = ["profile"];

export const step: Step = {
  name: "keys",
  edits: [
    { kinds, at: "", forward: onObject(keepEarlyKeys) },
    {
      kinds,
      at: "/signing_keys",
      backward: (_, place) => place.drop("A key that is not in keys is revoked, and must stay so."),
    },
    { kinds, at: "/signing_keys/*", forward: onObject(checkKey) },
    {
      kinds,
      at: "/keys/*",
      backward: onObject(({ use = "sig", n = "", e = "" }, place) =>
        (use === "sig" || use === "enc") && typeof n === "string" && typeof e === "string"
          ? undefined
          : place.drop('2026-04-08 does not allow this key\'s "use", "n" or "e".'),
      ),
    },
    { kinds, at: "", forward: move("signing_keys", "keys"), backward: move("keys", "signing_keys") },
  ],
};

export const note: Note = {
  title: "Keys",
  change: "`signing_keys` is now `keys`, which makes a profile a JWK Set.",
  limits:
    "A key that is private, incomplete or at odds with its curve is refused. Where a profile has both lists, only its own release's is kept.",
  claims: [
    { codes: ["schema-removed"], at: /^discovery\/profile_schema\.json/ },
    { codes: ["field-added", "field-removed"], at: /^\/(signing_)?keys$/ },
  ],
  example: {
    operation: "profile",
    direction: "response",
    older: { signing_keys: [{ kid: "spring", kty: "EC", crv: "P-256", x: "…", y: "…" }] },
  },
};
