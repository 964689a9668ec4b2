import { FetchError } from "@ucp/wire/fetch/guarded-fetch";
import { pause } from "@ucp/wire/fetch/pause";
import type { Answer, Call, Connection } from "./exchange.js";

const FIRST_DELAY_MS = 250;
// With these the business says that it did nothing. After the others nobody knows.
const TURNED_AWAY = [429, 503];
const UNKNOWN_FATE = [408, 502, 504];

export async function withRetries(
  { options }: Connection,
  call: Call,
  attempt: () => Promise<Answer>,
): Promise<Answer | FetchError> {
  const { retries = options.retries ?? 2, signal } = call;
  const { maxRetryDelayMs = 30_000 } = options;
  for (let made = 0; ; made++) {
    const result = await attempt().catch((error) => {
      if (error instanceof FetchError) return error;
      throw error;
    });
    if (!(made < retries) || !mayRetry(result, call)) return result;
    const asked = result instanceof FetchError ? undefined : result.fault?.retryAfter;
    const backoff = Math.min(FIRST_DELAY_MS * 2 ** made * (0.5 + Math.random() / 2), maxRetryDelayMs);
    const delayMs = asked === undefined ? backoff : asked * 1000;
    if (delayMs > maxRetryDelayMs) return result;
    await pause(delayMs, signal);
  }
}

function mayRetry(result: Answer | FetchError, { operation: { isRepeatable } }: Call): boolean {
  if (result instanceof FetchError) return isRepeatable && ["timeout", "unreachable"].includes(result.code);
  const { reply, fault } = result;
  if (TURNED_AWAY.includes(reply.status)) return true;
  return isRepeatable && (UNKNOWN_FATE.includes(reply.status) || fault?.retryAfter !== undefined);
}
