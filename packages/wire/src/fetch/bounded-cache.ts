import { isNode } from "./node-transport.js";

const FAILURE_MS = 30_000;

interface Entry<T> {
  readonly promise: Promise<T>;
  expires: number;
  result: T | undefined;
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
    const held = this.#use(key);
    if (held) return held.promise;
    const now = Date.now();
    const made: Entry<T> = { promise: make(), expires: now + this.maxAgeMs, result: undefined };
    const isShared = isNode();
    if (isShared) this.#keep(key, made);
    made.promise.then(
      (result) => {
        made.result = result;
        if (maxAgeOf) made.expires = now + maxAgeOf(result);
        if (!isShared) this.#keep(key, made);
      },
      () => {
        made.expires = Math.min(made.expires, Date.now() + FAILURE_MS);
        // Another caller's job may have succeeded meanwhile.
        if (!isShared && !this.#use(key)) this.#keep(key, made);
      },
    );
    return made.promise;
  }

  /** The result, if it has come and has not expired. */
  peek(key: string): T | undefined {
    return this.#use(key)?.result;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }

  #use(key: string): Entry<T> | undefined {
    const entry = this.#entries.get(key);
    if (!entry || entry.expires <= Date.now()) return undefined;
    if (entry !== this.#newest) this.#keep(key, entry);
    return entry;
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
