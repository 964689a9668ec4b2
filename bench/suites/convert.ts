import { convert } from "@ucp/convert";
import type { Json } from "@ucp/core";
import type { Figure, Suite } from "../measure.js";
import { checkoutOf, checkoutWorkload, RELEASE } from "../validators/payloads.js";
import { race } from "../validators/race.js";

const NEWER = "2026-08-25";

/** Refusals are left out, since they cost less than a conversion. */
function converted(payloads: readonly Json[], from: string, to: string): [input: Json, output: Json][] {
  return payloads.flatMap((payload) => {
    const result = convert(payload, { from, to, operation: "get_checkout" as string });
    return result.ok ? [[payload, result.value]] : [];
  });
}

function figure(name: string, payloads: readonly Json[], from: string, to: string): Figure {
  const texts = converted(payloads, from, to).map(([payload]) => JSON.stringify(payload));
  const options = { from, to, operation: "get_checkout" };
  const { ours, parse } = race({
    ours: { check: (payload) => convert(payload, options), inputs: texts.map((text) => JSON.parse(text)) },
    parse: { check: (text) => JSON.parse(text as string), inputs: texts },
  });
  const detail = `${ours.toFixed(1)} µs against ${parse.toFixed(1)} µs; payloads: ${texts.length}`;
  return { name: `${name}, to ${to}`, value: ours / parse, unit: "× JSON.parse", atMost: 1, detail };
}

export const run: Suite = async () => {
  const { origin, valid } = checkoutWorkload();
  const workloads: [string, Json[]][] = [
    [`Checkouts of ${origin}`, valid],
    ["10 line items", [checkoutOf(10)]],
    ["1,000 line items", [checkoutOf(1000)]],
  ];
  return workloads.flatMap(([name, older]) => {
    const newer = converted(older, RELEASE, NEWER).map(([, output]) => output);
    return [figure(name, older, RELEASE, NEWER), figure(name, newer, NEWER, RELEASE)];
  });
};
