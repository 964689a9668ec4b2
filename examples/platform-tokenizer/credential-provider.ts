import { toErrorResponse } from "@ucp/validators/helpers";
import { Hono } from "hono";
import type { VaultTokenizeRequest, VaultTokenizeResponse } from "./generated/types/index.js";
import { vaultDetokenizeRequest, vaultTokenizeRequest } from "./generated/validators/index.js";

const TOKEN_LIFE_MS = 5 * 60_000;

/** A party that has registered with the platform: a business, or a processor and those it acts for. */
export type Participant = { business: string } | { processorFor: readonly string[] };

/** The part of the platform that holds cards. `participants` is keyed by API key. */
export function createCredentialProvider(participants: ReadonlyMap<string, Participant>, now = Date.now) {
  const issued = new Map<string, VaultTokenizeRequest & { expiresAt: number }>();

  /** Called inside the provider. No endpoint offers it, so the platform's own app never sees a card. */
  function tokenize(request: VaultTokenizeRequest): VaultTokenizeResponse {
    for (const [token, { expiresAt }] of issued) if (expiresAt <= now()) issued.delete(token);
    const token = `ptok_${crypto.randomUUID()}`;
    const expiresAt = now() + TOKEN_LIFE_MS;
    issued.set(token, { ...vaultTokenizeRequest.parse(request), expiresAt });
    return { token, expiry: new Date(expiresAt).toISOString() };
  }

  const app = new Hono().post("/detokenize", async (context) => {
    const refuse = (status: 401 | 403, code: string, message: string) =>
      context.json(toErrorResponse([{ path: [], code, message }]), status);
    const key = /^Bearer (.+)$/.exec(context.req.header("Authorization") ?? "")?.[1];
    const caller = key === undefined ? undefined : participants.get(key);
    if (!caller)
      return refuse(401, "identity_required", "Send the API key that you got when you registered.");

    const request = vaultDetokenizeRequest.validate(await context.req.json().catch(() => undefined));
    if (!request.ok) return context.json(toErrorResponse(request.issues), 400);
    const { token, binding, identity } = request.value;
    const business = identity?.access_token ?? ("business" in caller ? caller.business : undefined);
    const actsFor = "business" in caller ? [caller.business] : caller.processorFor;
    if (business === undefined || !actsFor.includes(business)) {
      return refuse(403, "identity_required", "Name a business that you act for in identity.");
    }

    const held = issued.get(token);
    const isBound =
      held?.identity.access_token === business &&
      held.binding.type === binding.type &&
      held.binding.id === binding.id;
    // One answer for every fault, so that a caller learns nothing about another's token.
    if (!isBound || held.expiresAt <= now())
      return refuse(403, "token_invalid", "This token cannot be redeemed.");
    issued.delete(token);
    return context.json(held.credential);
  });

  return { tokenize, app };
}
