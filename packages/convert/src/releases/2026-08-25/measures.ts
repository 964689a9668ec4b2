import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import { alreadyNewer } from "../fits.js";
import { VARIANTS } from "../kinds.js";
import { under } from "../members.js";
import { type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const MAX_SCALE = 15;
const PARTS = ["measure", "reference"] as const;

/** A number as a count of steps of 10^-scale. It works on the digits, since multiplying would round. */
function stepsOf(number: Json | undefined): { value: number; scale: number } | undefined {
  if (typeof number !== "number" || !(number > 0)) return undefined;
  const [digits = "", exponent] = number.toExponential().replace(".", "").split("e");
  const scale = Math.max(0, digits.length - 1 - Number(exponent));
  const value = scale === 0 ? number : Number(digits);
  return scale <= MAX_SCALE && Number.isSafeInteger(value) ? { value, scale } : undefined;
}

function toSteps(price: JsonObject, place: Place): Outcome {
  const result = { ...price };
  for (const part of PARTS) {
    const measure = price[part];
    if (!isObject(measure)) return;
    const { unit = "", scale: ownScale, display_text: ownText, ...others } = measure;
    const steps = stepsOf(measure.value);
    if (!steps || (unit === "C62" && steps.scale > 0)) {
      return place.drop(`Its ${part} is not a positive count of steps that 2026-08-25 can hold exactly.`);
    }
    if (ownScale !== undefined)
      return place.drop(`Its ${part} has a "scale", which would now change its value.`);
    if (ownText !== undefined && typeof ownText !== "string")
      place.lose("This must now be text.", part, "display_text");
    else if (ownText === unit) place.lose(alreadyNewer, part, "display_text");
    const display_text = typeof ownText === "string" ? ownText : unit;
    result[part] = {
      ...others,
      value: steps.value,
      ...(steps.scale > 0 && { scale: steps.scale }),
      unit,
      display_text,
    };
  }
  const [measure, reference] = PARTS.map((part) => (result[part] as JsonObject).unit);
  return measure === reference ? result : place.drop("Its measure and reference must now be in one unit.");
}

function toDecimals(price: JsonObject, place: Place): Outcome {
  const result = { ...price };
  for (const part of PARTS) {
    const measure = price[part];
    if (!isObject(measure)) return;
    const { scale = 0, display_text, ...others } = measure;
    const value = Number(`${measure.value}e-${scale}`);
    const back = stepsOf(value);
    const digits =
      back && `${back.value}${"0".repeat(Math.max(0, Math.min(MAX_SCALE, Number(scale) - back.scale)))}`;
    if (!back || digits !== `${measure.value}`)
      return place.drop(`Its ${part} has more digits than a number holds.`);
    if (part === "reference" && back.scale > 0)
      return place.drop("2026-04-08 needs a whole reference quantity.");
    if (measure.scale !== (back.scale || undefined))
      place.lose("The value is kept, but not its precision.", part, "scale");
    if (display_text !== measure.unit)
      place.lose("2026-04-08 has no label for a unit.", part, "display_text");
    result[part] = { ...others, value };
  }
  return result;
}

export const step: Step = {
  name: "measures",
  edits: [
    {
      at: under(VARIANTS, "/unit_price"),
      kinds: ["catalog"],
      forward: onObject(toSteps),
      backward: onObject(toDecimals),
    },
  ],
};

export const note: Note = {
  title: "Measures in unit prices",
  change:
    "A measure is a whole `value` with a decimal `scale`, and has a `display_text`. The older unit serves as both the code and the label.",
  limits:
    "Nothing is rounded. A unit price is left out if a value cannot be held exactly, if its two units differ, or going back if its reference is a fraction.",
  claims: [
    {
      codes: ["type-changed", "constraint-tightened", "required-field-added", "field-added"],
      at: /\/unit_price\/(measure|reference)\/(value|scale|display_text)$/,
    },
  ],
  example: {
    operation: "get_product",
    direction: "response",
    older: {
      product: {
        variants: [
          {
            unit_price: {
              amount: 1200,
              measure: { value: 0.75, unit: "l" },
              reference: { value: 1, unit: "l" },
            },
          },
        ],
      },
    },
  },
};
