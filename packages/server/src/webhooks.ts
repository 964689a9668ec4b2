import { Node } from "@ucp/protocol/json/node";
import { retryAfterOf } from "@ucp/protocol/messages/retry-after";
import { formatUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import {
  checkUrl,
  FetchError,
  type GuardedInit,
  type GuardOptions,
  guardedFetch,
} from "@ucp/wire/fetch/guarded-fetch";
import type { Jwk } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import { ORDER } from "./calls/caller.js";
import type { Dispatcher } from "./calls/dispatcher.js";
import { finishResponse } from "./calls/response.js";
import { PROFILE_PATH } from "./offer/site.js";
import { ProtocolError } from "./protocol-error.js";
import { type Failed, type RetryOptions, withRetries } from "./retries.js";

export interface OrderEventOptions extends RetryOptions {
  /** The platform's profile URL. Save `context.platform.profileUrl` with the order. */
  platform: string;
  /** The default is the `webhook_url` in that profile. */
  url?: string | undefined;
  /** A UUID by which the platform drops repeats. Give the same one when you send an event again. */
  id?: string | undefined;
  /** The default is now. */
  occurredAt?: Date | undefined;
}

export type Delivery = { readonly id: string; readonly attempts: number } & (
  | { readonly ok: true; readonly status: number }
  | { readonly ok: false; readonly code: string; readonly message: string; readonly status?: number }
);

/** It rejects only for the business's own mistakes, such as an invalid order. */
export async function sendOrderEvent(
  dispatcher: Dispatcher,
  order: unknown,
  options: OrderEventOptions,
): Promise<Delivery> {
  const { offer, platforms } = dispatcher;
  const [key] = offer.options.keys ?? [];
  const operation = offer.operations.find(({ capability }) => capability === ORDER);
  if (!key) throw new TypeError('Webhooks must be signed. Pass "keys" to createBusiness.');
  if (!operation) throw new TypeError(`To send order events, serve the capability "${ORDER}".`);
  if (typeof options?.platform !== "string") throw new TypeError('Pass the profile URL as "platform".');
  const { id = crypto.randomUUID(), occurredAt = new Date() } = options;
  // The order as it is now, whatever becomes of the caller's object between attempts.
  const snapshot: unknown = JSON.parse(JSON.stringify(order));

  async function attempt(key: Jwk): Promise<{ ok: true; status: number } | Failed> {
    const { profile, agreement } = await platforms.resolve(options.platform);
    const url = options.url ?? webhookUrlIn(profile);
    if (!operation || !agreement.allows(operation) || url === undefined) {
      const message = `The platform's profile does not share ${ORDER}, or has no webhook_url in its config.`;
      return { ok: false, code: "not_subscribed", message, isFinal: true };
    }
    const body = JSON.stringify(finishResponse(offer, agreement, operation, snapshot, {}));
    const headers = new Headers({
      "content-type": "application/json",
      "ucp-agent": formatUcpAgent(offer.site.origin + PROFILE_PATH),
      // UCP asks every signed POST to cover this header.
      "idempotency-key": id,
      "webhook-id": id,
      "webhook-timestamp": `${Math.floor(occurredAt.getTime() / 1000)}`,
    });
    const message = { method: "POST", url: checkUrl(url, platforms.guard).href, headers, body };
    await signMessage(message, key);
    return postEvent(url, { ...message, signal: options.signal }, platforms.guard);
  }

  return { id, ...(await withRetries(() => attempt(key).catch(failureOf), options)) };
}

/** One attempt to deliver an event that is already signed. */
export async function postEvent(
  url: string,
  init: GuardedInit,
  guard: GuardOptions,
): Promise<{ ok: true; status: number } | Failed> {
  const reply = await guardedFetch(url, init, guard);
  const { status } = reply;
  if (status < 300) return { ok: true, status };
  const retryAfter = retryAfterOf(reply.headers);
  const refused = { code: "refused", message: `The platform answered ${status}.`, status };
  // Standard Webhooks has 410 mean that no more events are wanted.
  return { ok: false, ...refused, retryAfter, isFinal: status === 410 };
}

function webhookUrlIn(profile: object): string | undefined {
  const entries = new Node(profile).at("ucp", "capabilities", ORDER).items();
  return entries.map((entry) => entry.at("config", "webhook_url").text).find((url) => url !== undefined);
}

const FINAL = ["unsafe_url", "redirected", "aborted", "invalid_profile_url", "version_unsupported"];

export function failureOf(error: unknown): Failed {
  if (!(error instanceof FetchError || error instanceof ProtocolError)) throw error;
  const { message } = error instanceof ProtocolError && error.cause instanceof Error ? error.cause : error;
  return { ok: false, code: error.code, message, isFinal: FINAL.includes(error.code) };
}
