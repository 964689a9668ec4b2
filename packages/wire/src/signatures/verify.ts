import { quote } from "@ucp/protocol/json/issue";
import { verifySignature } from "http-message-sig";
import { type Dictionary, type InnerList, isInnerList, parseDictionary } from "structured-headers";
import { describe } from "./describe.js";
import { algorithmOf, base64, importKey, type Jwk, mayVerify, thumbprintOf } from "./keys.js";
import { type Message, requiredComponents } from "./message.js";
import { sha256 } from "./sha256.js";

export type SignatureErrorCode =
  "signature_missing" | "signature_invalid" | "key_not_found" | "digest_mismatch" | "algorithm_unsupported";

export type Verification =
  | { readonly ok: true; readonly keyId: string }
  | { readonly ok: false; readonly code: SignatureErrorCode; readonly message: string };

/** The signer's keys, or a function that may look again for a `kid` that it lacks. Its errors are passed on. */
export type KeySource = readonly Jwk[] | ((kid: string) => Promise<readonly Jwk[]>);

const MAX_SIGNATURES = 8;
const CLOCK_SKEW_SECONDS = 300;
const WEB_BOT_AUTH = "web-bot-auth";

const refusal = (code: SignatureErrorCode, message: string): Verification => ({ ok: false, code, message });

export function isSigned(headers: Headers): boolean {
  return headers.has("signature-input") || headers.has("signature");
}

/**
 * Verifies a request, a webhook or a response. One good signature is enough. `required` replaces the components
 * that UCP says a signature must cover.
 */
export async function verifyMessage(
  message: Message,
  keys: KeySource,
  required: readonly string[] = requiredComponents(message),
): Promise<Verification> {
  const absent = ["Signature-Input", "Signature"].find((name) => !message.headers.get(name));
  if (absent) return refusal("signature_missing", `The message has no ${absent} header.`);
  let failure: Verification | undefined;
  for (const [label, input] of [...dictionaryIn(message, "signature-input")].slice(0, MAX_SIGNATURES)) {
    if (!isInnerList(input) || ![undefined, WEB_BOT_AUTH].includes(input[1].get("tag") as string)) continue;
    const result = await verifyOne(message, label, input, keys, required);
    if (result.ok) return result;
    // A signature by a stranger's key says less than one by the signer's own.
    if (!failure || (!failure.ok && failure.code === "key_not_found")) failure = result;
  }
  return (
    failure ?? refusal("signature_invalid", "Signature-Input is malformed, or has no signature for UCP.")
  );
}

function dictionaryIn({ headers }: Message, name: string): Dictionary {
  try {
    return parseDictionary(headers.get(name) ?? "");
  } catch {
    return new Map();
  }
}

async function verifyOne(
  message: Message,
  label: string,
  [components, parameters]: InnerList,
  keys: KeySource,
  required: readonly string[],
): Promise<Verification> {
  const keyId = parameters.get("keyid");
  if (typeof keyId !== "string") return refusal("signature_invalid", "The signature has no keyid.");
  const published = typeof keys === "function" ? await keys(keyId) : keys;
  const key = published.find((one) => one.kid === keyId && mayVerify(one));
  if (!key) return refusal("key_not_found", `The signer's profile has no signing key ${quote(keyId)}.`);
  if (!algorithmOf(key)) {
    return refusal("algorithm_unsupported", `The key ${quote(keyId)} is not for ES256, ES384 or Ed25519.`);
  }
  if (parameters.get("tag") === WEB_BOT_AUTH && keyId !== (await thumbprintOf(key))) {
    return refusal(
      "signature_invalid",
      "The keyid of a Web Bot Auth signature must be the key's thumbprint.",
    );
  }

  // A parameter narrows a component to one member, or moves it to the request. Only Web Bot Auth's may have one.
  const covered = components.flatMap(([name, narrowing]) =>
    narrowing.size === 0 || name === "signature-agent" ? [name] : [],
  );
  const uncovered = required.filter((name) => !covered.includes(name));
  if (uncovered.length > 0) {
    return refusal("signature_invalid", `The signature does not cover ${uncovered.join(", ")}.`);
  }
  if (covered.includes("content-digest")) {
    const [digest] = dictionaryIn(message, "content-digest").get("sha-256") ?? [];
    if (!isDigest(digest) || base64(digest) !== (await sha256(message.body ?? ""))) {
      return refusal("digest_mismatch", "Content-Digest does not hold the SHA-256 of the body.");
    }
  }

  const flaw = await flawIn(message, label, key);
  return flaw
    ? refusal("signature_invalid", `The signature by ${quote(keyId)} does not hold. ${flaw}.`)
    : { ok: true, keyId };
}

/** Why one signature fails by RFC 9421 alone, without UCP's rules on coverage and digests. */
export async function flawIn(message: Message, label: string, key: Jwk): Promise<string | undefined> {
  const input = dictionaryIn(message, "signature-input").get(label);
  const algorithm = algorithmOf(key);
  if (!input || !isInnerList(input) || !algorithm) return "It is malformed";
  const names = ["signature", "signature-input", ...input[0].map(([name]) => String(name))];
  try {
    const publicKey = await importKey(key, algorithm, "verify");
    await verifySignature(describe(message, names), {
      label,
      policy: {
        algorithms: [algorithm.httpName],
        requiredComponents: [],
        requiredParameters: [],
        clockSkew: CLOCK_SKEW_SECONDS,
      },
      resolveVerifier: () => ({
        algorithm: algorithm.httpName,
        verify: (data, signature) => crypto.subtle.verify(algorithm, publicKey, signature, data),
      }),
    });
    return undefined;
  } catch (error) {
    const [bytes] = dictionaryIn(message, "signature").get(label) ?? [];
    return isDer(bytes)
      ? "It is in DER, where RFC 9421 asks for r||s"
      : (error as Error).message || "It is wrong";
  }
}

function isDigest(value: unknown): value is ArrayBuffer {
  return (value as ArrayBuffer | undefined)?.byteLength === 32;
}

function isDer(value: unknown): boolean {
  const bytes = value instanceof ArrayBuffer ? new Uint8Array(value) : [];
  return bytes[0] === 0x30 && bytes[1] === bytes.length - 2 && bytes[2] === 2;
}
