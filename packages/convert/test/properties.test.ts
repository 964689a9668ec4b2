import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert, toUpdateRequest } from "../src/index.js";
import { randomPayloads } from "./random-payload.test-util.js";
import { isShared, NEW, OLD, shapeOf } from "./shapes.test-util.js";

const RUNS = Number(process.env.UCP_RUNS ?? 60);
const REQUESTS =
  "create_checkout update_checkout complete_checkout create_cart update_cart search_catalog lookup_catalog get_product tokenize detokenize profile";
const RESPONSES =
  "get_checkout get_cart search_catalog lookup_catalog get_product get_order detokenize profile";
const BODIES = [
  ...REQUESTS.split(" ").map((name) => [name, "request"]),
  ...RESPONSES.split(" ").map((name) => [name, "response"]),
];

function seeded(seed) {
  const draws = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 10_007 });
  let at = 0;
  return () =>
    ((draws[at % draws.length] + draws[Math.floor(at++ / draws.length) % draws.length]) % 2 ** 30) / 2 ** 30;
}

function freeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

const at = (value, path) => path.reduce((inner, step) => inner?.[step], value);

/** Every amount and quantity, and every vendor's member, by its path. */
function fixedIn(value, path = []) {
  if (
    /^(amount|price|quantity|com\.example\.own)$/.test(path.at(-1)) &&
    (typeof value === "number" || value.kept)
  )
    return [[path, value]];
  return typeof value === "object" && value
    ? Object.entries(value).flatMap(([name, inner]) => fixedIn(inner, [...path, name]))
    : [];
}

describe.each([
  [OLD, NEW],
  [NEW, OLD],
])("from %s to %s", (from, to) => {
  test.each(BODIES)("a valid %s %s is refused, or stays valid and comes back", (operation, direction) => {
    const payloads = randomPayloads(shapeOf(from, operation, direction), from, seeded(15));
    const target = shapeOf(to, operation, direction, isShared);
    const seen = { converted: 0, cameBack: 0 };
    for (let run = 0; run < RUNS; run++) {
      // What is refused is taken out and tried again, so that one refusal does not hide the other steps.
      for (let payload = payloads.next(), tries = 0; payload && tries < 30; tries++) {
        const input = freeze(structuredClone(payload));
        const options = { operation, direction, id: input.id ?? "c1" };
        const there = convert(input, { ...options, from, to });
        if (!there.ok) {
          payload = payloads.prune(payload, there.issues);
          continue;
        }
        const shown = JSON.stringify(input);
        seen.converted++;
        expect(target.issuesOf(there.value), shown).toEqual([]);
        expect(
          there.losses.filter(({ path }) => at(input, path) === undefined),
          shown,
        ).toEqual([]);
        if (there.losses.length > 0) {
          payload = payloads.prune(payload, there.losses);
          continue;
        }
        expect(fixedIn(there.value).length, shown).toBe(fixedIn(input).length);
        expect(
          fixedIn(there.value).map(([, value]) => value),
          shown,
        ).toEqual(expect.arrayContaining(fixedIn(input).map(([, value]) => value)));
        const back = convert(freeze(there.value), { ...options, from: to, to: from });
        if (back.ok && back.losses.length === 0) {
          expect(back.value, shown).toEqual(input);
          seen.cameBack++;
        }
        break;
      }
    }
    expect(seen.converted).toBeGreaterThan(RUNS / 10);
    expect(seen.cameBack).toBeGreaterThan(0);
  });
});

test.each([OLD, NEW].flatMap((release) => ["checkout", "cart"].map((resource) => [release, resource])))(
  "any %s %s gives a valid update request that keeps what a platform wrote",
  (release, resource) => {
    const payloads = randomPayloads(shapeOf(release, `get_${resource}`, "response"), release, seeded(16));
    const responses = Array.from({ length: RUNS }, payloads.next).filter(Boolean);
    expect(responses.length).toBeGreaterThan(RUNS / 2);
    for (const response of responses) {
      const { value } = toUpdateRequest(freeze(response), { resource });
      expect(shapeOf(release, `update_${resource}`, "request").issuesOf(value)).toEqual([]);
      expect(response).toMatchObject(value);
      const written = ({ line_items, context, discounts }) => [
        line_items.map(({ id, quantity }) => [id, quantity]),
        context,
        discounts?.codes,
      ];
      expect(written(value)).toEqual(written(response));
      expect(value).not.toHaveProperty("totals");
    }
  },
);
