import { expect, test, vi } from "vitest";
import { Idempotency } from "./idempotency/idempotency.js";
import { redisStore } from "./redis.js";

test("a claim that is queued as the connection drops is undone, and nothing more is queued", async () => {
  const queued = [];
  const client = {
    isReady: true,
    sendCommand([, script, , key, record]) {
      client.isReady = false;
      queued.push({ isRelease: script.includes("DEL"), key, record });
      return new Promise(() => {});
    },
  };
  const idempotency = new Idempotency({ store: redisStore(client, { timeoutMs: 1 }) });
  const task = vi.fn();
  for (const key of ["first", "second"]) {
    expect(await idempotency.once(key, "a", task, () => {})).toEqual({ kind: "store_failed" });
  }
  expect(queued).toEqual([false, true].map((isRelease) => ({ ...queued[0], isRelease })));
  expect(task).not.toHaveBeenCalled();
});
