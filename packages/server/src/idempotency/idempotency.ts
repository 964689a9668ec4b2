import { memoryStore } from "./memory-store.js";
import { doneRecord, readRecord, runningRecord, type StoredAnswer } from "./record.js";
import type { IdempotencyStore } from "./store.js";

export interface IdempotencyOptions {
  /** The default is `memoryStore()`. Several processes need one that they share. */
  store?: IdempotencyStore | undefined;
  /** How long a response is kept. The default is 48 hours, and UCP asks for at least 24. */
  ttlMs?: number | undefined;
  /** How long a duplicate waits for the first request, before it is told to retry. The default is 10 s. */
  waitMs?: number | undefined;
  /** The age at which an unfinished request is taken to have died. The default is 2 minutes. */
  abandonedAfterMs?: number | undefined;
}

export type Attempt =
  | { readonly kind: "ran" | "replayed"; readonly answer: StoredAnswer }
  /** The key was used for another request; its request still runs; that one died; the store failed. */
  | { readonly kind: "mismatch" | "running" | "abandoned" | "store_failed" };

const FIRST_POLL_MS = 5;
const SLOWEST_POLL_MS = 250;

/** Runs a task at most once for each key, across all processes that share the store. It knows no protocol. */
export class Idempotency {
  readonly #store: IdempotencyStore;
  readonly #ttlMs: number;
  readonly #waitMs: number;
  readonly #abandonedAfterMs: number;
  #instance: string | undefined;
  #claims = 0;

  constructor(options: IdempotencyOptions = {}) {
    const { ttlMs = 48 * 3_600_000, waitMs = 10_000, abandonedAfterMs = 120_000 } = options;
    for (const [name, value] of Object.entries({ ttlMs, waitMs, abandonedAfterMs })) {
      if (!(Number.isSafeInteger(value) && value > 0)) {
        throw new RangeError(`idempotency.${name} must be a positive whole number of milliseconds.`);
      }
    }
    this.#store = options.store ?? memoryStore();
    this.#ttlMs = ttlMs;
    this.#waitMs = waitMs;
    this.#abandonedAfterMs = abandonedAfterMs;
  }

  /**
   * `key` must name the caller too, and `fingerprint` all that makes two requests the same.
   * A task that throws must have changed nothing: its key is freed, and the error is passed on.
   */
  async once(
    key: string,
    fingerprint: string,
    task: () => Promise<StoredAnswer>,
    report: (error: unknown) => void,
  ): Promise<Attempt> {
    // Made on first use, because Workers allow no randomness while a module loads.
    this.#instance ??= crypto.randomUUID();
    const owner = `${this.#instance}/${this.#claims++}`;
    const arrivedAt = Date.now();
    // Duplicates poll rather than share a promise, which Workers forbid between requests.
    for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, SLOWEST_POLL_MS)) {
      const claim = runningRecord(fingerprint, pause === FIRST_POLL_MS ? arrivedAt : Date.now(), owner);
      let held: ReturnType<typeof readRecord> | undefined;
      try {
        const claimed = this.#store.claim(key, claim, this.#ttlMs);
        const text = typeof claimed === "object" ? await claimed : claimed;
        held = text === undefined ? undefined : readRecord(text);
      } catch (error) {
        report(error);
        // A claim that timed out may still arrive, and would block the retry.
        void this.#release(key, claim, () => {});
        return { kind: "store_failed" };
      }
      if (!held) return await this.#run(key, fingerprint, claim, task, report);
      if (held.fingerprint !== fingerprint) return { kind: "mismatch" };
      if (held.state === "done") return { kind: "replayed", answer: held };
      if (Date.now() - held.startedAt > this.#abandonedAfterMs) {
        const started = new Date(held.startedAt).toISOString();
        report(new Error(`A request that began at ${started} never finished. Check what it changed.`));
        return { kind: "abandoned" };
      }
      if (Date.now() >= arrivedAt + this.#waitMs) return { kind: "running" };
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  async #run(
    key: string,
    fingerprint: string,
    claim: string,
    task: () => Promise<StoredAnswer>,
    report: (error: unknown) => void,
  ): Promise<Attempt> {
    let answer: StoredAnswer;
    try {
      answer = await task();
    } catch (error) {
      await this.#release(key, claim, report);
      throw error;
    }
    try {
      const saving = this.#store.save(key, doneRecord(fingerprint, answer), this.#ttlMs);
      if (saving) await saving;
    } catch (error) {
      // The work is done, so its caller hears of it. The claim stays, and keeps duplicates out.
      report(error);
    }
    return { kind: "ran", answer };
  }

  async #release(key: string, claim: string, report: (error: unknown) => void): Promise<void> {
    try {
      await this.#store.release(key, claim);
    } catch (error) {
      report(error);
    }
  }
}
