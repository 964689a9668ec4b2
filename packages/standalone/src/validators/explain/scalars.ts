import { isRecord } from "@ucp/protocol/json/value";
import type { JsonType } from "../../json-schema/schema.js";
import { countCodePoints, countMembers, isEqual, isMultiple } from "../values.js";
import type { Rule, RuleMaker } from "./trace.js";
import { count, nameType, quote } from "./wording.js";

const TYPE_TESTS: Record<JsonType, (value: unknown) => boolean> = {
  null: (value) => value === null,
  boolean: (value) => typeof value === "boolean",
  integer: (value) => Number.isInteger(value),
  number: (value) => Number.isFinite(value),
  string: (value) => typeof value === "string",
  array: (value) => Array.isArray(value),
  object: isRecord,
};

function demand(code: string, expected: string[], holds: (value: unknown) => boolean): Rule {
  return (value, trace) => {
    if (!holds(value)) trace.fail(code, value, expected);
  };
}

function allowedValues(code: string, values: readonly unknown[]): Rule {
  return demand(code, values.map(quote), (value) => values.some((allowed) => isEqual(allowed, value)));
}

function numberRule(
  code: string,
  words: string,
  holds: (value: number, bound: number) => boolean,
): RuleMaker {
  return (schema) => {
    const bound = schema[code];
    if (typeof bound !== "number") return undefined;
    return demand(code, [`${words} ${bound}`], (value) => typeof value !== "number" || holds(value, bound));
  };
}

function sizeRules(suffix: string, noun: string, sizeOf: (value: unknown) => number | false): RuleMaker[] {
  return [`min${suffix}`, `max${suffix}`].map((code, isUpper) => (schema) => {
    const bound = schema[code];
    if (typeof bound !== "number") return undefined;
    return (value, trace) => {
      const size = sizeOf(value);
      if (size === false || (isUpper ? size <= bound : size >= bound)) return;
      trace.fail(code, value, [`at ${isUpper ? "most" : "least"} ${count(bound, noun)}`], {
        found: `${size}`,
      });
    };
  });
}

const FORMAT_HINTS: Record<string, string> = {
  uri: "an absolute URI",
  "date-time": 'an RFC 3339 date-time such as "2026-01-31T09:30:00Z"',
};

/** The rules on a value as a whole. The most telling come first, since a member keeps only one fault. */
export function scalarRules(): RuleMaker[] {
  return [
    (schema) => (schema.const === undefined ? undefined : allowedValues("const", [schema.const])),
    (schema) => schema.enum && allowedValues("enum", schema.enum),
    ({ type }) => {
      if (typeof type === "string") return demand("type", [nameType(type)], TYPE_TESTS[type]);
      return (
        type && demand("type", type.map(nameType), (value) => type.some((one) => TYPE_TESTS[one](value)))
      );
    },
    numberRule("minimum", "at least", (value, bound) => value >= bound),
    numberRule("maximum", "at most", (value, bound) => value <= bound),
    numberRule("exclusiveMinimum", "more than", (value, bound) => value > bound),
    numberRule("exclusiveMaximum", "less than", (value, bound) => value < bound),
    numberRule("multipleOf", "a multiple of", isMultiple),
    ...sizeRules("Length", "character", (value) => typeof value === "string" && countCodePoints(value)),
    ...sizeRules("Items", "item", (value) => Array.isArray(value) && value.length),
    ...sizeRules("Properties", "field", (value) => isRecord(value) && countMembers(value)),
    ({ pattern }, planner) => {
      if (pattern === undefined) return undefined;
      const expression = planner.regExp(pattern);
      const expected = [`a string that matches ${pattern}`];
      return demand("pattern", expected, (value) => typeof value !== "string" || expression.test(value));
    },
    ({ format = "" }, { formats }) => {
      const holds = Object.hasOwn(formats, format) ? formats[format] : undefined;
      const expected = [FORMAT_HINTS[format] ?? `a string in the ${format} format`];
      return holds && demand("format", expected, (value) => typeof value !== "string" || holds(value));
    },
  ];
}
