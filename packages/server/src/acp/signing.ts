import { compareText, isRecord } from "@ucp/protocol/json/value";

type Bytes = Uint8Array<ArrayBuffer>;

const encoded = (text: string): Bytes => new TextEncoder().encode(text) as Bytes;

function keyOf(secret: string, usage: "sign" | "verify"): ReturnType<typeof crypto.subtle.importKey> {
  return crypto.subtle.importKey("raw", encoded(secret), { name: "HMAC", hash: "SHA-256" }, false, [usage]);
}

export async function hmacHex(secret: string, text: string): Promise<string> {
  const mac = await crypto.subtle.sign("HMAC", await keyOf(secret, "sign"), encoded(text));
  return Array.from(new Uint8Array(mac), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** `signature` is in base64 or base64url. */
export async function isHmacOf(
  secret: string,
  signature: string,
  data: Uint8Array | string,
): Promise<boolean> {
  if (!/^[\w+/-]{43}=?$/.test(signature)) return false;
  const mac = Uint8Array.from(atob(signature.replaceAll("-", "+").replaceAll("_", "/")), (one) =>
    one.charCodeAt(0),
  );
  const bytes = typeof data === "string" ? encoded(data) : (data as Bytes);
  return crypto.subtle.verify("HMAC", await keyOf(secret, "verify"), mac, bytes);
}

const DEEPEST = 200;

/** RFC 8785's form of parsed JSON. Nothing, if it is nested too deeply to walk. */
export function canonicalJson(value: unknown, depth = 0): string | undefined {
  if (depth > DEEPEST) return undefined;
  const isList = Array.isArray(value);
  if (!isList && !isRecord(value)) return JSON.stringify(value);
  const entries = isList ? [...value.entries()] : Object.entries(value).sort(([a], [b]) => compareText(a, b));
  const parts: string[] = [];
  for (const [name, member] of entries) {
    const text = canonicalJson(member, depth + 1);
    if (text === undefined) return undefined;
    parts.push(isList ? text : `${JSON.stringify(name)}:${text}`);
  }
  return isList ? `[${parts.join(",")}]` : `{${parts.join(",")}}`;
}
