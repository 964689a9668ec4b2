import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildModel, type Json, loadSchemas, type Model, refTo, shippedReleases } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import { CheckoutResponseSchema, ExtendedCheckoutResponseSchema } from "@ucp-js/sdk";
import type { Figure, Suite } from "../measure.js";
import { footprint, generateInto } from "../validators/footprint.js";
import { checkoutOf, checkoutWorkload, RELEASE, recordedCheckouts } from "../validators/payloads.js";
import { ajvCheck, compilerChecks, schemasafeCheck } from "../validators/peers.js";
import { type Check, type Entrant, race } from "../validators/race.js";

const EXACT_PEERS = ["Ajv", "schemasafe", "ata-validator", "tjs", "typebox"] as const;
type Peer = "ours" | (typeof EXACT_PEERS)[number] | "@ucp-js/sdk";
type Times = Record<Peer | "JSON.parse", number>;

const DRAFT = { target: "draft-2020-12" };
const PLAIN = { $ref: refTo("CheckoutResponse") };
const EXTENDED = {
  allOf: ["", "Fulfillment", "Discount"].map((prefix) => ({ $ref: refTo(`${prefix}CheckoutResponse`) })),
};

/** Each gets values fresh from `JSON.parse`, as a server has them. */
function entrant(check: Check, payloads: readonly Json[]): Entrant {
  return { check, inputs: payloads.map((payload) => JSON.parse(JSON.stringify(payload))) };
}

function raceValid(checks: Record<Peer, Check>, payloads: readonly Json[]): Times {
  for (const peer of ["ours", ...EXACT_PEERS] as const) {
    if (!payloads.every((payload) => checks[peer](payload)))
      throw new Error(`${peer} refuses a valid payload`);
    if (checks[peer]({})) throw new Error(`${peer} accepts an empty checkout`);
  }
  const entrants = Object.entries(checks).map(([name, check]) => [name, entrant(check, payloads)]);
  const texts = payloads.map((payload) => JSON.stringify(payload));
  return race({
    ...Object.fromEntries(entrants),
    "JSON.parse": entrant((text) => JSON.parse(text as string), texts),
  }) as Times;
}

function describe(times: Record<string, number>): string {
  return Object.entries(times)
    .map(([name, time]) => `${name} ${Number(time.toPrecision(3))} µs`)
    .join("; ");
}

function growth(name: string, check: Check, payloadOf: (size: number) => Json): Figure {
  const times = race({
    small: entrant(check, Array(10).fill(payloadOf(1000))),
    large: entrant(check, [payloadOf(10_000)]),
  });
  const value = times.large / times.small;
  return {
    name: `${name}, 10,000 against 1,000`,
    value,
    unit: "× the time",
    atMost: 15,
    detail: describe(times),
  };
}

async function speed(file: string, { lookup }: Model): Promise<Figure[]> {
  const { checkoutResponse, discount, fulfillment } = await import(pathToFileURL(file).href);
  const withBoth = checkoutResponse.with(fulfillment, discount);
  const plainChecks: Record<Peer, Check> = {
    ours: checkoutResponse.is,
    Ajv: ajvCheck(PLAIN, lookup),
    schemasafe: schemasafeCheck(PLAIN, lookup),
    ...compilerChecks(() => checkoutResponse["~standard"].jsonSchema.input(DRAFT)),
    "@ucp-js/sdk": (value) => CheckoutResponseSchema.safeParse(value),
  };
  const extendedChecks: Record<Peer, Check> = {
    ours: withBoth.is,
    Ajv: ajvCheck(EXTENDED, lookup),
    schemasafe: schemasafeCheck(EXTENDED, lookup),
    ...compilerChecks(() => withBoth["~standard"].jsonSchema.input(DRAFT)),
    "@ucp-js/sdk": (value) => ExtendedCheckoutResponseSchema.safeParse(value),
  };
  const { origin, valid, invalid } = checkoutWorkload();
  const plain = raceValid(plainChecks, valid);
  const extended = raceValid(extendedChecks, valid.filter(withBoth.is));
  const lead = (times: Times): number => Math.min(...EXACT_PEERS.map((peer) => times[peer])) / times.ours;
  const figures: Figure[] = [
    {
      name: "Valid checkout with fulfillment and discount",
      value: extended.Ajv / extended.ours,
      unit: "× Ajv's speed",
      atLeast: 12,
      detail: describe(extended),
    },
    { name: "The same", value: lead(extended), unit: "× the fastest peer's speed", atLeast: 7 },
    {
      name: "The same",
      value: extended.ours / extended["JSON.parse"],
      unit: "× JSON.parse's time",
      atMost: 0.2,
      detail: `${valid.length} from ${origin}`,
    },
    {
      name: "Valid plain checkout",
      value: plain.Ajv / plain.ours,
      unit: "× Ajv's speed",
      atLeast: 4,
      detail: describe(plain),
    },
    { name: "The same", value: lead(plain), unit: "× the fastest peer's speed", atLeast: 1 },
  ];
  const recorded = recordedCheckouts();
  for (const [name, checks] of [
    ["plain", plainChecks],
    ["with both extensions", extendedChecks],
  ] as const) {
    const accepted = recorded.filter((payload) => checks.Ajv(payload));
    if (accepted.length === 0) continue;
    const times = raceValid(checks, accepted);
    figures.push(
      {
        name: `Recorded checkouts, ${name}`,
        value: times.Ajv / times.ours,
        unit: "× Ajv's speed",
        detail: describe(times),
      },
      {
        name: "The same",
        value: lead(times),
        unit: "× the fastest peer's speed",
        detail: `${accepted.length} of ${recorded.length} are valid`,
      },
    );
  }
  for (const size of [10, 1000, 10_000]) {
    const times = raceValid(extendedChecks, [checkoutOf(size)]);
    const name = `Checkout of ${size.toLocaleString("en")} line items, with both extensions`;
    figures.push({ name, value: times.Ajv / times.ours, unit: "× Ajv's speed", detail: describe(times) });
  }
  for (const [name, validator, schema] of [
    ["plain", checkoutResponse, PLAIN],
    ["extended", withBoth, EXTENDED],
  ]) {
    const refused = invalid.filter((payload) => !validator.is(payload));
    const times = race({
      ours: entrant(validator.validate, refused),
      Ajv: entrant(ajvCheck(schema, lookup, true), refused),
    });
    figures.push({
      name: `Invalid ${name} checkout through validate`,
      value: times.ours / times.Ajv,
      unit: "× the time of Ajv with allErrors",
      atMost: 1.5,
      detail: `${describe(times)}; ${refused.length} payloads`,
    });
  }
  const entries = (size: number): Json => Array.from({ length: size }, (_, id) => ({ id, tags: [`t${id}`] }));
  return [
    ...figures,
    growth("Line items", withBoth.is, checkoutOf),
    growth("Objects under uniqueItems", compileValidator({ uniqueItems: true }, lookup).is, entries),
  ];
}

export const run: Suite = async () => {
  const folder = mkdtempSync(join(tmpdir(), "ucp-bench-"));
  try {
    const modules = new Map<string, string>();
    const figures: Figure[] = [];
    for (const release of shippedReleases().filter((one) => one >= RELEASE)) {
      const model = buildModel(loadSchemas({ release }));
      const file = await generateInto(join(folder, release), model);
      modules.set(release, file);
      if (release === RELEASE) figures.push(...(await speed(file, model)));
    }
    return [...figures, ...(await footprint(modules))];
  } finally {
    rmSync(folder, { recursive: true });
  }
};
