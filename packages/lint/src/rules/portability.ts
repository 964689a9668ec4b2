import { childOf } from "@ucp/core";
import { growthOf } from "@ucp/core/internal/validate/patterns/backtracking";
import { quote, type Rule } from "../lint/rule.js";
import { one } from "./example-builders.js";

export const slowPattern: Rule = {
  code: "slow-pattern",
  severity: "warning",
  summary: "A pattern can take exponential time.",
  explanation:
    "A repeated group can match the same text in several ways, and a backtracking engine tries them all before it refuses a string. `ucpc validate` and `UcpRuntime` are safe from that. Generated validators and most other tools are not.",
  wrong: one({ type: "string", pattern: "^([a-z]+-?)+$" }),
  right: one({ type: "string", pattern: "^[a-z]+(-[a-z]+)*-?$" }),
  *check({ readings }) {
    const isSlow = new Map<string, boolean>();
    for (const { site, schema } of readings) {
      const paths = Object.keys(schema.patternProperties ?? {}).map((key) => [key, "patternProperties", key]);
      if (schema.pattern !== undefined) paths.push([schema.pattern, "pattern"]);
      for (const [pattern = "", ...path] of paths) {
        if (!isSlow.has(pattern)) isSlow.set(pattern, growthOf(pattern) === "exponential");
        if (!isSlow.get(pattern)) continue;
        yield {
          at: childOf(site, ...path),
          message: `The pattern ${quote(pattern)} backtracks: a short string that nearly matches can hang a validator.`,
          remedy:
            "Let each repeated group match a text in one way only, as by making its separator required.",
        };
      }
    }
  },
};

export const legacyBound: Rule = {
  code: "legacy-bound",
  severity: "warning",
  summary: "An exclusive bound is written as in draft 4.",
  explanation: "It is read here as its author meant it. Other 2020-12 validators refuse the schema.",
  wrong: one({ type: "number", minimum: 0, exclusiveMinimum: true }),
  right: one({ type: "number", exclusiveMinimum: 0 }),
  adopts: ["legacy-bound"],
};
