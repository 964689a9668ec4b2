import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileValidator } from "../index.js";
import { growthOf } from "./backtracking.js";
import { safePattern } from "./safe-pattern.js";

test.each([
  ["linear", "^[a-z](?:[a-z0-9-]*[a-z0-9])?(?:\\.[a-z0-9](?:[a-z0-9_-]*[a-z0-9_])?)+$"],
  ["linear", "^\\d{4}-\\d{2}-\\d{2}$"],
  ["linear", "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==)?$"],
  ["linear", "^(?=.*\\d)(?!.*\\s).{8,}$"],
  ["linear", "^\\p{Lu}\\p{Ll}*( \\p{Lu}\\p{Ll}*)*$"],
  ["unknown", " +$"],
  ["unknown", "^.*a.*a.*b$"],
  ["unknown", "^(a?){30}a{30}$"],
  ["unknown", "^(|){40}$"],
  ["unknown", "^(.)\\1$"],
  ["exponential", "^(\\w+,?)+$"],
  ["exponential", "^(x|x)*$"],
  ["exponential", "^(a*)*$"],
  ["exponential", "^(ab|a|b)+$"],
  ["exponential", "^(\\w+ ?){1,20}$"],
  ["exponential", "^(?=(a+)+$)"],
])("time is %s for %s", (growth, pattern) => expect(growthOf(pattern)).toBe(growth));

test("RE2 gives the native engine's verdicts", () => {
  const atom = fc.constantFrom(
    ..."a b . \\s \\S \\w \\D [^a] [a-c\\s] [^] [] [\\b-] \\u{1F375} \\uD83C\\uDF75 \\x61 \\cJ \\. \\p{Lu} é".split(
      " ",
    ),
  );
  const { pattern } = fc.letrec((tie) => ({
    term: fc
      .tuple(
        fc.oneof(
          { maxDepth: 2 },
          atom,
          tie("pattern").map((inner) => `(${inner})`),
        ),
        fc.constantFrom("", "", "*", "+?", "?", "{2}", "{1,3}", "\\b", "$"),
      )
      .map((parts) => parts.join("")),
    pattern: fc
      .array(
        fc.array(tie("term"), { maxLength: 3 }).map((terms) => terms.join("")),
        { minLength: 1, maxLength: 2 },
      )
      .map((branches) => branches.join("|")),
  }));
  const text = fc.string({ unit: fc.constantFrom(..."aabÉé .\n\r\u00a0\u2028🍵1"), maxLength: 5 });
  fc.assert(
    fc.property(pattern, fc.array(text, { minLength: 8 }), (body, texts) => {
      const source = `^(?:${body})$|^(z+)+$`;
      expect(safePattern(source)).not.toBeInstanceOf(RegExp);
      for (const one of texts) expect(safePattern(source).test(one)).toBe(new RegExp(source, "u").test(one));
    }),
    { seed: 7, numRuns: 200 },
  );
});

describe.each([true, false])("a slow pattern ends (interpreted: %s)", (interpret) => {
  const slow = "^(\\w+,?)+$";
  const name = `${"a".repeat(80)}!`;
  const check = (schema, value) => compileValidator(schema, () => true, { interpret }).validate(value);

  test("on a value and on a name", () => {
    expect(check({ pattern: slow }, name).issues[0].code).toBe("pattern");
    expect(check({ pattern: slow }, "a,b").ok).toBe(true);
    const closed = {
      anyOf: [{ patternProperties: { [slow]: true } }, { required: ["b"] }],
      unevaluatedProperties: false,
    };
    expect(check(closed, { [name]: 1 }).ok).toBe(false);
  });

  test("in a refusal if RE2 cannot run it, even under `not`", () => {
    expect(check({ not: { pattern: "^(?!x)(\\w+,?)+$" } }, name).issues[0].code).toBe("too_slow");
  });
});
