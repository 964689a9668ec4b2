import { base64 } from "./keys.js";

interface NativeCrypto {
  hash?(algorithm: "sha256", data: string | Uint8Array, encoding: "base64"): string;
}

interface Host {
  process?: { getBuiltinModule?(name: "node:crypto"): NativeCrypto | undefined };
}

// Node's WebCrypto hands each digest to a thread, which costs more than the rest of a small request.
const native = (globalThis as Host).process?.getBuiltinModule?.("node:crypto");

/** SHA-256 in base64. Text is hashed as UTF-8. */
export function sha256(data: string | Uint8Array): string | Promise<string> {
  return native?.hash ? native.hash("sha256", data, "base64") : webSha256(data);
}

export async function webSha256(data: string | Uint8Array): Promise<string> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  return base64(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
}
