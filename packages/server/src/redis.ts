import type { IdempotencyStore } from "./idempotency/store.js";

/** What is needed of a client from the `redis` package. */
export interface RedisClient {
  sendCommand(command: string[]): Promise<unknown>;
  readonly isReady?: boolean;
}

export interface RedisStoreOptions {
  /** Put before each key. Businesses that share a database need one each. The default is `ucp:idempotency:`. */
  prefix?: string | undefined;
  /** How long a command may take before the store counts as failed. The default is 2 s. */
  timeoutMs?: number | undefined;
}

// Scripts, because SET takes NX and GET together only from Redis 7.
const CLAIM = `local held = redis.call("GET", KEYS[1])
if not held then redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2]) end
return held`;
const RELEASE = `if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end`;

/** An idempotency store that several processes share. You connect the client, and you close it. */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): IdempotencyStore {
  const { prefix = "ucp:idempotency:", timeoutMs = 2000 } = options;
  if (typeof client?.sendCommand !== "function") {
    throw new TypeError('redisStore takes a client from the "redis" package, or an object with sendCommand.');
  }

  function send(...command: string[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const reply = client.sendCommand(command);
      const timer = setTimeout(
        () => reject(new Error(`Redis gave no answer in ${timeoutMs} ms.`)),
        timeoutMs,
      );
      reply.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  /** A client that is reconnecting queues commands without bound, so only work that has begun may wait. */
  function checkReady(): void {
    if (client.isReady === false) throw new Error("Redis is not connected.");
  }

  const release = (key: string, record: string) => send("EVAL", RELEASE, "1", prefix + key, record);

  return {
    async claim(key, record, ttlMs) {
      checkReady();
      try {
        const held = await send("EVAL", CLAIM, "1", prefix + key, record, `${ttlMs}`);
        return held === null ? undefined : String(held);
      } catch (error) {
        // A client that lost its connection may send the claim when it is back, so its undoing is queued too.
        if (client.isReady === false) release(key, record).catch(() => {});
        throw error;
      }
    },
    async save(key, record, ttlMs) {
      await send("SET", prefix + key, record, "PX", `${ttlMs}`);
    },
    async release(key, record) {
      checkReady();
      await release(key, record);
    },
  };
}
