import type { JsonObject } from "@ucp/protocol/json/value";
import { replaced } from "../members.js";
import { type Change, type Note, onObject, type Place, type Step } from "../release-step.js";

const PRIVATE = ["d", "p", "q", "dp", "dq", "qi", "oth", "k"];
const NEEDED = new Map<unknown, string[]>([
  ["EC", ["crv", "x", "y"]],
  ["OKP", ["crv", "x"]],
]);
const ALGORITHMS = new Map<unknown, string>([
  ["P-256", "ES256"],
  ["P-384", "ES384"],
  ["Ed25519", "EdDSA"],
]);

function checkKey(key: JsonObject, place: Place): undefined {
  for (const name of PRIVATE.filter((one) => key[one] !== undefined)) {
    place.refuse("This is private key material. Remove it, and replace the key.", name);
  }
  for (const name of NEEDED.get(key.kty) ?? []) {
    if (key[name] === undefined) place.refuse(`A key of type ${key.kty} now needs this.`, name);
  }
  const algorithm = ALGORITHMS.get(key.crv);
  if (algorithm && (key.alg ?? algorithm) !== algorithm)
    place.refuse(`This curve goes with ${algorithm}.`, "alg");
}

function move(from: string, to: string): Change {
  return onObject((profile) => {
    const keys = profile[from];
    return keys === undefined ? undefined : replaced(profile, from, { [to]: keys });
  });
}

const untrusted: Change = (_, place) =>
  place.drop(`No verifier of ${place.context.from} reads these keys, so they must not become trusted.`);

const kinds = ["profile"];

export const step: Step = {
  name: "keys",
  edits: [
    { kinds, at: "/keys", forward: untrusted },
    { kinds, at: "/signing_keys", backward: untrusted },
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
    "A key that is private, incomplete or at odds with its curve is refused. Keys under the other release's name are left out.",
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
