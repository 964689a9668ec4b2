import type { IdempotencyStore } from "./store.js";

export interface MemoryStoreOptions {
  /** Roughly the most memory that records take. Beyond it the oldest are dropped. The default is 32 MiB. */
  maxBytes?: number | undefined;
}

interface Entry {
  readonly key: string;
  readonly record: string;
  readonly expiresAt: number;
  newer?: Entry;
}

const ENTRY_OVERHEAD_BYTES = 256;

const sizeOf = (key: string, record: string): number => key.length + record.length + ENTRY_OVERHEAD_BYTES;

/** A store for one process. It forgets everything when the process ends. */
export function memoryStore({ maxBytes = 32 * 1024 * 1024 }: MemoryStoreOptions = {}): IdempotencyStore {
  if (!(maxBytes > 0)) throw new RangeError("maxBytes must be a positive number of bytes.");
  // A claim is never dropped for room, since its handler is still running.
  const claims = new Map<string, string>();
  const saved = new Map<string, Entry>();
  // A list of its own, as a Map slows down when its first entry is deleted again and again.
  let oldest: Entry | undefined;
  let newest: Entry | undefined;
  let bytes = 0;

  function dropOldest(now: number): void {
    while (oldest && (bytes > maxBytes || oldest.expiresAt <= now)) {
      if (saved.get(oldest.key) === oldest) saved.delete(oldest.key);
      bytes -= sizeOf(oldest.key, oldest.record);
      oldest = oldest.newer;
    }
    if (!oldest) newest = undefined;
  }

  return {
    claim(key, record) {
      const entry = saved.get(key);
      const held = entry && entry.expiresAt > Date.now() ? entry.record : claims.get(key);
      if (held === undefined) claims.set(key, record);
      return held;
    },
    save(key, record, ttlMs) {
      const now = Date.now();
      const entry: Entry = { key, record, expiresAt: now + ttlMs };
      claims.delete(key);
      saved.set(key, entry);
      if (newest) newest.newer = entry;
      newest = entry;
      oldest ??= entry;
      bytes += sizeOf(key, record);
      dropOldest(now);
    },
    release(key, record) {
      if (claims.get(key) === record) claims.delete(key);
    },
  };
}
