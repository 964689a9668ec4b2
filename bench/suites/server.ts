import { fork } from "node:child_process";
import { once } from "node:events";
import { generateKeyPair, type Jwk } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import { type Figure, median, type Suite } from "../measure.js";
import { BODY, headersFor, ORIGIN, PATH, requestText, send } from "../server/load.js";

const WARM_UP_ROUNDS = 9;
const ROUNDS = 9;
const BATCH = 4000;
const MEMORY_BATCH = 10_000;
// A new profile costs several requests' time. This still turns the cache of 500 over 40 times.
const REQUESTS_A_PROFILE = 10;

async function startHost(settings: object) {
  const execArgv = ["--import", "tsx", "--expose-gc"];
  const child = fork(new URL("../server/host.ts", import.meta.url), [JSON.stringify(settings)], { execArgv });
  const answer = async (): Promise<number> => (await once(child, "message"))[0];
  const port = await answer();
  const ask = (question: "memory" | "cpu"): Promise<number> => {
    child.send(question);
    return answer();
  };
  return { port, ask, stop: () => child.disconnect() };
}

const unsigned = (count: number, platformOf = (_: number) => 0): string[] =>
  Array.from({ length: count }, (_, index) => requestText(Object.entries(headersFor(platformOf(index)))));

function signed(count: number, key: Jwk): Promise<string[]> {
  return Promise.all(
    Array.from({ length: count }, async () => {
      const headers = new Headers(headersFor(0));
      await signMessage({ method: "POST", url: ORIGIN + PATH, headers, body: BODY }, key);
      return requestText(headers);
    }),
  );
}

async function throughput(): Promise<Figure[]> {
  const [shop, agent] = await Promise.all([generateKeyPair(), generateKeyPair()]);
  const entrant = async (settings: object, requests: () => string[] | Promise<string[]>) => ({
    host: await startHost(settings),
    requests,
    rates: [] as number[],
    costs: [] as number[],
  });
  const [bare, plain, secure] = await Promise.all([
    entrant({ isBare: true }, () => unsigned(BATCH)),
    entrant({}, () => unsigned(BATCH)),
    entrant({ keys: [shop.privateKey], platformKeys: [agent.publicKey] }, () =>
      signed(BATCH / 20, agent.privateKey),
    ),
  ]);
  // The warm-up also fills the idempotency store, so that what is timed includes dropping old records.
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { host, requests, rates, costs } of [bare, plain, secure]) {
      const batch = await requests();
      const before = await host.ask("cpu");
      const rate = await send(host.port, batch);
      if (round < 0) continue;
      rates.push(rate);
      costs.push(((await host.ask("cpu")) - before) / batch.length);
    }
  }
  for (const { host } of [bare, plain, secure]) host.stop();
  const shown = ({ rates, costs }: typeof bare): string =>
    `${Math.round(median(rates))} a second (${Math.round(median(costs))} µs of CPU each)`;
  const against = (one: typeof bare) => ({
    value: median(one.rates.map((rate, round) => rate / (bare.rates[round] as number))),
    unit: "× a bare Hono route",
    detail: `${shown(one)} against ${shown(bare)}`,
  });
  return [
    { name: "Unsigned creates", ...against(plain), atLeast: 0.6 },
    { name: "Creates signed both ways with ES256", ...against(secure) },
  ];
}

async function memory(): Promise<Figure> {
  const host = await startHost({});
  const megabytes: number[] = [];
  for (let sent = 0; sent < 200_000; sent += MEMORY_BATCH) {
    const platformOf = (index: number): number => Math.floor((sent + index) / REQUESTS_A_PROFILE);
    await send(host.port, unsigned(MEMORY_BATCH, platformOf));
    if ((sent + MEMORY_BATCH) % 50_000 === 0) megabytes.push(await host.ask("memory"));
  }
  host.stop();
  return {
    name: "Live memory over 200,000 distinct keys and 20,000 profiles",
    value: Math.max(...megabytes) / (megabytes[0] ?? Number.NaN),
    unit: "× that at 50,000",
    atMost: 1.1,
    detail: `${megabytes.map((one) => one.toFixed(1)).join(", ")} MB at each 50,000`,
  };
}

export const run: Suite = async () => [...(await throughput()), await memory()];
