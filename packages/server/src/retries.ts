import { pause } from "@ucp/wire/fetch/pause";

export interface RetryOptions {
  /** The pause before each retry. The default is 1 s, 5 s, 30 s, 2 minutes and 10 minutes. */
  retryDelaysMs?: readonly number[] | undefined;
  signal?: AbortSignal | undefined;
}

export interface Failed {
  readonly ok: false;
  readonly code: string;
  readonly message: string;
  readonly status?: number;
  /** To try again would not help. */
  readonly isFinal: boolean;
  /** In seconds. */
  readonly retryAfter?: number | undefined;
}

const DELAYS_MS = [1000, 5000, 30_000, 120_000, 600_000];
const LONGEST_RETRY_AFTER_MS = 3_600_000;

/** Repeats an attempt until it succeeds, fails for good, or the delays run out. */
export async function withRetries<Success extends { ok: true }>(
  attempt: () => Promise<Success | Failed>,
  { retryDelaysMs = DELAYS_MS, signal }: RetryOptions,
): Promise<(Success | Omit<Failed, "isFinal" | "retryAfter">) & { attempts: number }> {
  for (let attempts = 0; ; ) {
    if (signal?.aborted) return { ok: false, code: "aborted", message: "It was aborted.", attempts };
    const result = await attempt();
    const delay = retryDelaysMs[attempts++];
    if (result.ok) return { ...result, attempts };
    const { isFinal, retryAfter = 0, ...failure } = result;
    const asked = retryAfter * 1000;
    if (isFinal || delay === undefined || asked > LONGEST_RETRY_AFTER_MS) return { ...failure, attempts };
    // Spread out, so that the events that failed together do not return together.
    await pause(Math.max(asked, delay * (1 + Math.random() / 4)), signal);
  }
}
