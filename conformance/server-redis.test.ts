import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { freePort, stop } from "./support/processes.js";

const folder = mkdtempSync(join(tmpdir(), "ucp-redis-"));
const children = [];
const eventually = (check) => vi.waitFor(check, { timeout: 300_000, interval: 50 });

afterEach(() => Promise.all(children.splice(0).map((child) => stop(child))));
afterAll(() => rmSync(folder, { recursive: true }));

async function startRedis(port) {
  const flags = [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--dir",
    folder,
    "--save",
    "",
    "--appendonly",
    "yes",
  ];
  const redis = spawn("redis-server", flags);
  children.push(redis);
  let log = "";
  redis.stdout.on("data", (chunk) => {
    log += chunk;
  });
  await once(redis, "spawn");
  await eventually(() => expect(log).toContain("Ready to accept connections"));
  return redis;
}

async function startShop(redisPort) {
  const child = fork(join(import.meta.dirname, "server/shop-process.js"), [`${redisPort}`], { execArgv: [] });
  children.push(child);
  const [port] = await once(child, "message");
  /** Gives an order, and gets all that the process has seen so far. */
  const ask = async (order = {}) => {
    child.send(order);
    return (await once(child, "message"))[0];
  };
  return { child, ask, complete: (id, key, payment) => complete(port, id, key, payment) };
}

async function cluster() {
  const port = await freePort();
  const redis = await startRedis(port);
  const shops = await Promise.all([startShop(port), startShop(port)]);
  const askAll = (order) => Promise.all(shops.map((shop) => shop.ask(order)));
  const seen = async (name) => (await askAll()).flatMap((one) => one[name]);
  return { port, redis, shops, askAll, seen };
}

async function complete(port, id, key, payment = {}) {
  const response = await fetch(`http://127.0.0.1:${port}/ucp/checkout-sessions/${id}/complete`, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      "ucp-agent": 'profile="https://agent.example/ucp"',
      "idempotency-key": key,
    },
    body: JSON.stringify({ payment }),
  });
  return { status: response.status, text: await response.text() };
}

test("200 duplicates at once, over two processes, make one handler call", async () => {
  const { shops, askAll, seen } = await cluster();
  const key = crypto.randomUUID();
  const pending = Promise.all(
    Array.from({ length: 200 }, (_, index) => shops[index % 2].complete("held", key)),
  );
  await eventually(async () => expect(await seen("requests")).toEqual([100, 100]));
  await askAll({ isReleased: true });
  const answers = await pending;
  expect(answers[0]).toEqual({ status: 200, text: expect.stringContaining('"completed"') });
  expect(answers).toEqual(Array(200).fill(answers[0]));
  for (const shop of shops) expect((await shop.complete("held", key, { instruments: [] })).status).toBe(409);
  expect([await seen("calls"), await seen("errors")]).toEqual([["held"], []]);
});

test("a request whose process is killed is not run again, and both sides are told", async () => {
  const { shops, seen } = await cluster();
  const key = crypto.randomUUID();
  const first = shops[0].complete("held", key).catch(() => "cut off");
  await eventually(async () => expect(await seen("calls")).toEqual(["held"]));
  await stop(shops[0].child);
  expect(await first).toBe("cut off");
  await shops[1].ask({ limits: { abandonedAfterMs: 1 }, isReleased: true });
  expect(await shops[1].complete("held", key)).toEqual({
    status: 409,
    text: expect.stringContaining("may have taken effect"),
  });
  expect(await shops[1].ask()).toMatchObject({
    calls: [],
    errors: [expect.stringContaining("never finished")],
  });
});

test("a stopped Redis gives 503, and when it is back a replay still works", async () => {
  const { shops, redis, port, askAll, seen } = await cluster();
  const [before, during] = [crypto.randomUUID(), crypto.randomUUID()];
  const stored = await shops[0].complete("before", before);
  await stop(redis, "SIGTERM");
  // A process that has not yet noticed waits out its limit.
  await askAll({ limits: { timeoutMs: 100 } });
  for (const shop of shops) expect((await shop.complete("during", during)).status).toBe(503);
  expect(await seen("calls")).toEqual(["before"]);
  await askAll({ limits: {} });
  await startRedis(port);
  await eventually(async () => expect(await shops[1].complete("before", before)).toEqual(stored));
  expect((await shops[1].complete("during", during)).status).toBe(200);
  expect(await seen("calls")).toEqual(["before", "during"]);
});

test("a Redis that hangs gives 503, and the claim that it takes late does not block the retry", async () => {
  const { shops, redis, seen } = await cluster();
  const key = crypto.randomUUID();
  await shops[0].ask({ limits: { timeoutMs: 100 } });
  redis.kill("SIGSTOP");
  expect((await shops[0].complete("1", key)).status).toBe(503);
  redis.kill("SIGCONT");
  expect((await shops[1].complete("1", key)).status).toBe(200);
  expect(await seen("calls")).toEqual(["1"]);
});
