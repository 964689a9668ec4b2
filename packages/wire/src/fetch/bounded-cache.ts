const FAILURE_MS = 30_000;

interface Entry<T> {
  readonly promise: Promise<T>;
  expires: number;
}

/** Keeps the results used most recently. Callers that ask at once share one job, and failures soon expire. */
export class BoundedCache<T> {
  readonly #entries = new Map<string, Entry<T>>();

  constructor(
    readonly capacity: number,
    readonly maxAgeMs: number,
  ) {}

  /** `maxAgeOf` lets a result say how long it lasts. */
  get(key: string, make: () => Promise<T>, maxAgeOf?: (result: T) => number): Promise<T> {
    const now = Date.now();
    let entry = this.#entries.get(key);
    if (!entry || entry.expires <= now) {
      const made = { promise: make(), expires: now + this.maxAgeMs };
      made.promise.then(
        (result) => {
          if (maxAgeOf) made.expires = now + maxAgeOf(result);
        },
        () => {
          made.expires = Math.min(made.expires, Date.now() + FAILURE_MS);
        },
      );
      entry = made;
    }
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= this.capacity) break;
      this.#entries.delete(oldest);
    }
    return entry.promise;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }
}
