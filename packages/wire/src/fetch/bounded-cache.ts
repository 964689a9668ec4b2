import { isNode } from "./node-transport.js";

const FAILURE_MS = 30_000;

interface Entry<T> {
  readonly promise: Promise<T>;
  expires: number;
}

/**
 * Keeps the results used most recently. Failures soon expire. On Node, callers that ask at once share one job.
 * Elsewhere each runs its own: a Worker drops the work of a cancelled request, whose promises then never settle.
 */
export class BoundedCache<T> {
  readonly #entries = new Map<string, Entry<T>>();
  #newest: Entry<T> | undefined;

  constructor(
    readonly capacity: number,
    readonly maxAgeMs: number,
  ) {}

  /** `maxAgeOf` lets a result say how long it lasts. */
  get(key: string, make: () => Promise<T>, maxAgeOf?: (result: T) => number): Promise<T> {
    const now = Date.now();
    const held = this.#entries.get(key);
    if (held && held.expires > now) {
      if (held !== this.#newest) this.#keep(key, held);
      return held.promise;
    }
    const made = { promise: make(), expires: now + this.maxAgeMs };
    const isShared = isNode();
    if (isShared) this.#keep(key, made);
    made.promise.then(
      (result) => {
        if (maxAgeOf) made.expires = now + maxAgeOf(result);
        if (!isShared) this.#keep(key, made);
      },
      () => {
        made.expires = Math.min(made.expires, Date.now() + FAILURE_MS);
        // Another caller's job may have succeeded meanwhile.
        if (!isShared && this.#entries.get(key) === held) this.#keep(key, made);
      },
    );
    return made.promise;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }

  #keep(key: string, entry: Entry<T>): void {
    this.#newest = entry;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= this.capacity) break;
      this.#entries.delete(oldest);
    }
  }
}
