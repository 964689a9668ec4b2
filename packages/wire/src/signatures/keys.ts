import { isRecord } from "@ucp/protocol/json/value";

/** A JSON Web Key. With `d` it is private, and signs. */
export interface Jwk {
  kid: string;
  kty: string;
  crv?: string;
  x?: string;
  y?: string;
  d?: string;
  use?: string;
  alg?: string;
  key_ops?: string[];
}

export const ALGORITHMS = {
  ES256: { kty: "EC", crv: "P-256", name: "ECDSA", hash: "SHA-256", httpName: "ecdsa-p256-sha256" },
  ES384: { kty: "EC", crv: "P-384", name: "ECDSA", hash: "SHA-384", httpName: "ecdsa-p384-sha384" },
  EdDSA: { kty: "OKP", crv: "Ed25519", name: "Ed25519", hash: undefined, httpName: "ed25519" },
} as const;

export type AlgorithmName = keyof typeof ALGORITHMS;
type Algorithm = (typeof ALGORITHMS)[AlgorithmName];
type CryptoKey = Awaited<ReturnType<typeof crypto.subtle.importKey>>;

/** The key's type and curve decide. Its `alg` may only agree. */
export function algorithmOf({ kty, crv, alg }: Jwk): Algorithm | undefined {
  return Object.entries(ALGORITHMS).find(
    ([name, one]) => one.kty === kty && one.crv === crv && [undefined, name, one.name].includes(alg),
  )?.[1];
}

/** The members that may be published, and no others. */
export function publicKeyOf({ kid, kty, crv, x, y, alg }: Jwk): Jwk {
  return { kid, kty, crv, x, ...(y && { y }), use: "sig", ...(alg && { alg }) };
}

export function base64(bytes: ArrayBuffer): string {
  return btoa(String.fromCharCode(...new Uint8Array(bytes)));
}

/** RFC 7638. */
export async function thumbprintOf({ crv, kty, x, y }: Omit<Jwk, "kid">): Promise<string> {
  const members = new TextEncoder().encode(JSON.stringify({ crv, kty, x, y: kty === "EC" ? y : undefined }));
  const digest = base64(await crypto.subtle.digest("SHA-256", members));
  return digest.replaceAll("+", "-").replaceAll("/", "_").replace("=", "");
}

/** A new pair. The default `kid` is the key's thumbprint. */
export async function generateKeyPair(
  alg: AlgorithmName = "ES256",
  kid?: string,
): Promise<{ privateKey: Jwk; publicKey: Jwk }> {
  const { name, kty, crv } = ALGORITHMS[alg];
  const pair = await crypto.subtle.generateKey({ name, namedCurve: crv }, true, ["sign", "verify"]);
  const { x, y, d } = await crypto.subtle.exportKey("jwk", (pair as { privateKey: CryptoKey }).privateKey);
  const publicKey = publicKeyOf({
    kid: kid ?? (await thumbprintOf({ kty, crv, x, y })),
    kty,
    crv,
    x,
    y,
    alg,
  });
  return { privateKey: { ...publicKey, d }, publicKey };
}

/** The keys that a profile publishes. The list was called `signing_keys` before 2026-08-25. */
export function keysOf(profile: unknown): Jwk[] {
  if (!isRecord(profile)) return [];
  const { ucp, keys, signing_keys: older } = profile;
  const isOlder = isRecord(ucp) && String(ucp.version) < "2026-08-25";
  const list = isOlder ? (older ?? keys) : (keys ?? older);
  return Array.isArray(list) ? list.filter(isRecord).map((key) => key as unknown as Jwk) : [];
}

export function mayVerify({ use, key_ops: operations }: Jwk): boolean {
  return (
    use !== "enc" &&
    (operations === undefined || (Array.isArray(operations) && operations.includes("verify")))
  );
}

export const isKeyId = (kid: unknown): boolean => typeof kid === "string" && /^[ -~]+$/.test(kid);

const imported = {
  sign: new WeakMap<Jwk, Promise<CryptoKey>>(),
  verify: new WeakMap<Jwk, Promise<CryptoKey>>(),
};

export function importKey(key: Jwk, { name, crv }: Algorithm, usage: "sign" | "verify"): Promise<CryptoKey> {
  let made = imported[usage].get(key);
  if (!made) {
    const { kty, x, y, d } = key;
    const members = { kty, crv, x, ...(kty === "EC" && { y }), ...(usage === "sign" && { d }) };
    made = crypto.subtle.importKey("jwk", members, { name, namedCurve: crv }, false, [usage]);
    imported[usage].set(key, made);
  }
  return made;
}

export interface Signer {
  readonly algorithm: string;
  sign(data: Uint8Array): Promise<Uint8Array>;
}

const unusable = (reason: string): TypeError =>
  new TypeError(`The signing key ${reason}. Pass the private JWK that "ucpc keygen" writes.`);

/** Throws a `TypeError` for a key whose members show that it cannot sign. */
export function signingAlgorithmOf(key: Jwk): Algorithm {
  if (!isRecord(key) || !key.d) throw unusable('is not an object with a private part "d"');
  if (!isKeyId(key.kid)) throw unusable('needs a "kid" of printable ASCII');
  const algorithm = algorithmOf(key);
  if (!algorithm) throw unusable("is not for ES256, ES384 or Ed25519");
  return algorithm;
}

/** Throws a `TypeError` for a key that cannot sign, so call it once when a key is configured. */
export async function signerFor(key: Jwk): Promise<Signer> {
  const algorithm = signingAlgorithmOf(key);
  const privateKey = await importKey(key, algorithm, "sign").catch(() => {
    throw unusable("is damaged");
  });
  return {
    algorithm: algorithm.httpName,
    // WebCrypto gives ECDSA signatures as r||s, which is what RFC 9421 asks for.
    sign: async (data) => new Uint8Array(await crypto.subtle.sign(algorithm, privateKey, data)),
  };
}
