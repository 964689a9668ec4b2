/** Where idempotency records are kept. A record is opaque text. A method that fails throws or rejects. */
export interface IdempotencyStore {
  /** In one atomic step: gives the record under `key`, or else stores `record` there and gives nothing. */
  claim(key: string, record: string, ttlMs: number): Promise<string | undefined> | string | undefined;
  /** Replaces the record under a key that was claimed. */
  save(key: string, record: string, ttlMs: number): Promise<void> | void;
  /** In one atomic step: deletes `key`, if it still holds `record`. */
  release(key: string, record: string): Promise<void> | void;
}
