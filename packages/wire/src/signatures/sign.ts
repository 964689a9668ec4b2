import { createSignature } from "http-message-sig";
import { describe } from "./describe.js";
import { type Jwk, signerFor } from "./keys.js";
import { contentDigest, type Message, requiredComponents } from "./message.js";

// UCP does not require these to be covered, but a receiver that drops repeated events relies on them.
const WEBHOOK_HEADERS = ["webhook-id", "webhook-timestamp"];

/**
 * Signs a request, a webhook or a response, by setting Content-Digest, Signature-Input and Signature in its
 * `headers`. Set all other headers first.
 */
export async function signMessage(message: Message, key: Jwk): Promise<void> {
  const { headers, body } = message;
  const signer = await signerFor(key);
  if (body?.length) {
    headers.set("content-digest", await contentDigest(body));
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
  }
  const components = [...requiredComponents(message), ...WEBHOOK_HEADERS.filter((name) => headers.has(name))];
  const parameters = { created: Math.floor(Date.now() / 1000), keyid: key.kid };
  const made = await createSignature(describe(message, components), { components, parameters, signer });
  headers.set("signature-input", made.signatureInput);
  headers.set("signature", made.signature);
}
