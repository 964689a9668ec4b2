import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { freePort, stop } from "./support/processes.js";

const folder = mkdtempSync(join(tmpdir(), "ucp-redis-"));
const children = [];
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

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

async function cluster(abandonedAfterMs = 60_000) {
  const port = await freePort();
  const redis = await startRedis(port);
  const [calls, errors] = [[], []];
  const startShop = async () => {
    const args = [`${port}`, `${abandonedAfterMs}`];
    const child = fork(join(import.meta.dirname, "server/shop-process.js"), args, { execArgv: [] });
    children.push(child);
    child.on("message", ({ called, error }) => (called ? calls.push(called) : error && errors.push(error)));
    const [started] = await once(child, "message");
    return { child, complete: (id, key, payment) => complete(started.port, id, key, payment) };
  };
  return { port, redis, calls, errors, shops: await Promise.all([startShop(), startShop()]) };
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
  const { shops, calls, errors } = await cluster();
  const key = crypto.randomUUID();
  const answers = await Promise.all(
    Array.from({ length: 200 }, (_, index) => shops[index % 2].complete("1", key)),
  );
  expect(answers[0]).toEqual({ status: 200, text: expect.stringContaining('"completed"') });
  expect(answers).toEqual(Array(200).fill(answers[0]));
  for (const shop of shops) expect((await shop.complete("1", key, { instruments: [] })).status).toBe(409);
  expect({ calls, errors }).toEqual({ calls: ["1"], errors: [] });
});

test("a request whose process is killed is not run again, and both sides are told", async () => {
  const { shops, calls, errors } = await cluster(1500);
  const key = crypto.randomUUID();
  const first = shops[0].complete("stuck", key).catch(() => "cut off");
  await eventually(() => expect(calls).toEqual(["stuck"]));
  await stop(shops[0].child);
  expect(await first).toBe("cut off");
  expect(await shops[1].complete("stuck", key)).toEqual({
    status: 409,
    text: expect.stringContaining("may have taken effect"),
  });
  await eventually(() => expect(errors).toEqual([expect.stringContaining("never finished")]));
  expect(calls).toEqual(["stuck"]);
});

test("a stopped Redis gives 503, and when it is back a replay still works", async () => {
  const { shops, redis, port, calls } = await cluster();
  const [before, during] = [crypto.randomUUID(), crypto.randomUUID()];
  const stored = await shops[0].complete("before", before);
  await stop(redis, "SIGTERM");
  for (const shop of shops) expect((await shop.complete("during", during)).status).toBe(503);
  expect(calls).toEqual(["before"]);
  await startRedis(port);
  await eventually(async () => expect(await shops[1].complete("before", before)).toEqual(stored));
  expect((await shops[1].complete("during", during)).status).toBe(200);
  expect(calls).toEqual(["before", "during"]);
});

test("a Redis that hangs gives 503, and the claim that it takes late does not block the retry", async () => {
  const { shops, redis, calls } = await cluster();
  const key = crypto.randomUUID();
  redis.kill("SIGSTOP");
  expect((await shops[0].complete("1", key)).status).toBe(503);
  redis.kill("SIGCONT");
  expect((await shops[1].complete("1", key)).status).toBe(200);
  expect(calls).toEqual(["1"]);
});
