import { convert } from "@ucp/convert";
import { toAcp } from "@ucp/convert/internal/acp/index";
import type { Issue } from "@ucp/protocol/json/issue";
import type { JsonObject } from "@ucp/protocol/json/value";
import { webhookEvent } from "@ucp/validators/acp/2026-04-17";
import type { Dispatcher } from "../calls/dispatcher.js";
import { describeIssues } from "../protocol-error.js";
import { type RetryOptions, withRetries } from "../retries.js";
import { type Delivery, failureOf, postEvent } from "../webhooks.js";
import { MAPPED } from "./checkouts.js";
import { hmacHex } from "./signing.js";

export interface AcpOrderEventOptions extends RetryOptions {
  /** The agent's webhook. */
  url: string;
  /** The secret that you share with the agent, for `Merchant-Signature`. */
  secret: string;
  /** `order_create` for an order's first event. */
  type: "order_create" | "order_update";
  /** The default follows from the order's lines and events. */
  status?: string | undefined;
  /** Sent as `Request-Id`. Give the same one when you send an event again. */
  id?: string | undefined;
}

export type AcpDelivery = Delivery & { readonly losses: readonly Issue[] };

/** It rejects only for the business's own mistakes, such as an order that ACP cannot carry. */
export async function sendAcpOrderEvent(
  { offer, platforms }: Dispatcher,
  order: object,
  options: AcpOrderEventOptions,
): Promise<AcpDelivery> {
  const { url, secret, type, status, signal, id = crypto.randomUUID() } = options;
  if (!url || !secret || !type)
    throw new TypeError('An ACP order event needs a "url", a "secret" and a "type".');
  const fail = (issues: readonly Issue[]): never => {
    throw new TypeError(describeIssues("The order cannot be put in ACP.", issues));
  };
  const from = offer.own.version;
  const converted = convert(JSON.parse(JSON.stringify(order)), { from, to: MAPPED, operation: "get_order" });
  if (!converted.ok) return fail(converted.issues);
  const mapped = toAcp("order", converted.value as unknown as JsonObject);
  if (!mapped.ok) return fail(mapped.issues);
  const event = webhookEvent.validate({ type, data: { ...mapped.value, ...(status && { status }) } });
  if (!event.ok) return fail(event.issues);
  const body = JSON.stringify(event.value);

  // Signed anew each time, because the agent refuses an old signature.
  async function attempt(): ReturnType<typeof postEvent> {
    const now = new Date();
    const seconds = Math.floor(now.getTime() / 1000);
    const headers = new Headers({
      "content-type": "application/json",
      "merchant-signature": `t=${seconds},v1=${await hmacHex(secret, `${seconds}.${body}`)}`,
      "request-id": id,
      timestamp: now.toISOString(),
    });
    return postEvent(url, { method: "POST", headers, body, signal }, platforms.guard);
  }

  const delivery = await withRetries(() => attempt().catch(failureOf), options);
  return { id, ...delivery, losses: [...converted.losses, ...mapped.losses] };
}
