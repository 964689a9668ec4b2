import type { IdempotencyStore } from "./store.js";

export interface MemoryStoreOptions {
  /** Roughly the most memory that records take. Beyond it the oldest are dropped. The default is 32 MiB. */
  maxBytes?: number | undefined;
}

interface Entry {
  readonly key: string;
  /** The record is in UTF-8, from `start` to `end`. */
  readonly slab: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly expiresAt: number;
  newer: Entry | undefined;
}

const ENTRY_OVERHEAD_BYTES = 256;

const SLAB_BYTES = 256 * 1024;

const sizeOf = ({ key, start, end }: Entry): number => key.length + end - start + ENTRY_OVERHEAD_BYTES;

/** A store for one process. It forgets everything when the process ends. */
export function memoryStore({ maxBytes = 32 * 1024 * 1024 }: MemoryStoreOptions = {}): IdempotencyStore {
  if (!(maxBytes > 0)) throw new RangeError("maxBytes must be a positive number of bytes.");
  // A claim is its record alone. It is never dropped for room, since its handler is still running.
  const held = new Map<string, Entry | string>();
  // A list of its own, as a Map slows down when its first entry is deleted again and again.
  let oldest: Entry | undefined;
  let newest: Entry | undefined;
  let bytes = 0;
  // Records lie side by side outside the heap, where the collector need not copy them.
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8", { ignoreBOM: true })];
  let slab = new Uint8Array();
  let used = 0;

  function entryOf(key: string, record: string, expiresAt: number): Entry {
    const most = record.length * 3;
    if (most > SLAB_BYTES / 8) {
      const own = encoder.encode(record);
      return { key, slab: own, start: 0, end: own.length, expiresAt, newer: undefined };
    }
    if (used + most > slab.length) [slab, used] = [new Uint8Array(SLAB_BYTES), 0];
    const start = used;
    used += encoder.encodeInto(record, slab.subarray(start)).written;
    return { key, slab, start, end: used, expiresAt, newer: undefined };
  }

  function dropOldest(now: number): void {
    while (oldest && (bytes > maxBytes || oldest.expiresAt <= now)) {
      if (held.get(oldest.key) === oldest) held.delete(oldest.key);
      bytes -= sizeOf(oldest);
      oldest = oldest.newer;
    }
    if (!oldest) newest = undefined;
  }

  return {
    claim(key, record) {
      const found = held.get(key);
      if (typeof found === "string") return found;
      if (found && found.expiresAt > Date.now())
        return decoder.decode(found.slab.subarray(found.start, found.end));
      held.set(key, record);
      return undefined;
    },
    save(key, record, ttlMs) {
      const now = Date.now();
      const entry = entryOf(key, record, now + ttlMs);
      held.set(key, entry);
      if (newest) newest.newer = entry;
      newest = entry;
      oldest ??= entry;
      bytes += sizeOf(entry);
      dropOldest(now);
    },
    release(key, record) {
      if (held.get(key) === record) held.delete(key);
    },
  };
}
