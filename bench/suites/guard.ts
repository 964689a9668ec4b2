import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { rest } from "@ucp/validators/2026-08-25/services";
import { type Figure, median, type Suite } from "../measure.js";

type Read = (request: Request) => Promise<unknown>;

const TURNS = 600;
const REQUESTS_IN_TURN = 40;

function requestsOf(method: string, path: string, lineCount: number): () => Request {
  const body = JSON.stringify({
    line_items: Array.from({ length: lineCount }, (_, index) => ({
      item: { id: `sku_${index}` },
      quantity: 2,
    })),
    buyer: { email: "ada@example.com", first_name: "Ada", last_name: "Lovelace" },
  });
  const headers = {
    accept: "application/json",
    "content-length": String(body.length),
    "content-type": "application/json",
    host: "shop.example",
    "ucp-agent": 'profile="https://platform.example/.well-known/ucp"',
    "user-agent": "bench",
  };
  return () =>
    new Request(`https://shop.example${path}`, {
      method,
      body,
      headers: { ...headers, "idempotency-key": randomUUID(), "request-id": randomUUID() },
    });
}

/** Microseconds for one request, without the making of it. Each reader keeps its median turn. */
async function raceReaders(readers: readonly Read[], make: () => Request): Promise<number[]> {
  const times = readers.map((): number[] => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, read] of readers.entries()) {
      const requests = Array.from({ length: REQUESTS_IN_TURN }, make);
      // A new stream starts in a later task, which would otherwise be timed.
      await setImmediate();
      const start = performance.now();
      for (const request of requests) await read(request);
      times[index]?.push(performance.now() - start);
    }
  }
  return times.map((turns) => (median(turns) * 1000) / REQUESTS_IN_TURN);
}

export const run: Suite = async () => {
  const figures: Figure[] = [];
  for (const [operation, method, path, lineCount] of [
    ["create_checkout", "POST", "/checkout-sessions", 3],
    ["update_checkout", "PUT", "/checkout-sessions/chk_1", 3],
    ["create_checkout", "POST", "/checkout-sessions", 100],
  ] as const) {
    const make = requestsOf(method, path, lineCount);
    const guard = (request: Request) => rest.guard(operation, request);
    if (!(await guard(make())).ok) throw new Error(`The guard refuses a valid ${operation}`);
    const [ours = 0, alone = 0] = await raceReaders([guard, (request) => request.json()], make);
    figures.push({
      name: `The guard of ${operation}, ${lineCount} line items`,
      value: ours / alone,
      unit: "× request.json()",
      atMost: 1.4,
      detail: `${ours.toFixed(1)} µs against ${alone.toFixed(1)} µs`,
    });
  }
  return figures;
};
