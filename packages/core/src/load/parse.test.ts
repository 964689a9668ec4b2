import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatDiagnostic, LIMITS, parseBytes, parseStream, parseText } from "../index.js";

const TEXT = '{\r\n  "name": "Zoë 🎁"\r\n}\r\n';
const utf16 = (text) => Buffer.from(text, "utf16le");
const faultOf = (text, file = "a.json") => parseText(file, text).diagnostics[0];

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16 LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 LE without a mark", utf16(TEXT)],
  ["UTF-16 BE without a mark", utf16(TEXT).swap16()],
])("reads %s", (_, bytes) => {
  expect(parseBytes("a.json", bytes).value).toEqual({ name: "Zoë 🎁" });
});

test.each([
  ["code page", Buffer.from('{"name": "Zoë"}', "latin1")],
  ["gzip", Buffer.from([0x1f, 0x8b, 8, 0])],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0])],
])("names %s as the cause instead of guessing", (cause, bytes) => {
  expect(parseBytes("a.json", bytes).diagnostics[0].message).toContain(cause);
});

test.each([
  ['{"a": 1 // one\n}', "comments", 9],
  ['{"a": [1, 2,]}', "trailing comma", 12],
  ['{"a": 1,\n}', "trailing comma", 8],
  ["{“a”: 1}", "smart quote", 2],
  ["{'a': 1}", "single quotes", 2],
  ["{a: 1}", "not in quotes", 2],
  ['{"a":\u00a01}', "invisible", 6],
  ['{"a": NaN}', "NaN", 7],
  ['{"a": 007}', "number", 8],
  ['{"a": "C:\\dir"}', "escape", 7],
  ['{"a": 1 "b": 2}', "comma", 9],
  ['{"a": [1', "truncated", 9],
  ["{} {}", "follows the end", 4],
  ["<html>", "HTML", 1],
  [" ", "empty", 1],
  ['{"a": 1, "\\u0061": 2}', 'Duplicate key "a"', 10],
  ['{"a": 9007199254740993}', "too large to be exact", 7],
  ['{"a": 1e999}', "too large to be exact", 7],
])("%j is refused for its %s", (text, cause, column) => {
  expect(faultOf(text)).toMatchObject({
    message: expect.stringContaining(cause),
    place: { line: 1, column },
  });
});

test("a repeated key leaves a value that a lenient caller can use", () => {
  expect(parseText("a.json", '{"a": 1, "a": 2}').recovered.value).toEqual({ a: 2 });
  expect(parseText("a.yaml", "a: 1\na: 2\n").recovered.value).toEqual({ a: 2 });
});

test("whatever JSON.stringify writes is read back", () => {
  const exact = fc.jsonValue().filter((value) => !/\d{16}/.test(JSON.stringify(value)));
  fc.assert(
    fc.property(exact, (value) => {
      const text = JSON.stringify(value);
      expect(parseText("a.json", text)).toEqual({ ok: true, text, value: JSON.parse(text) });
    }),
    { seed: 1 },
  );
});

test("any text gives a value or a diagnostic", () => {
  const pieces = fc.array(fc.constantFrom(...'{}[]:,"\\ \n1e-.aé/*', "true", '"a"'), { maxLength: 12 });
  fc.assert(
    fc.property(pieces, fc.constantFrom("a.json", "a.yaml"), (parts, file) => {
      const parsed = parseText(file, parts.join(""));
      expect(parsed.ok || parsed.diagnostics[0].remedy.length > 0).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("__proto__ is an ordinary member", () => {
  expect(Object.keys(parseText("a.json", '{"__proto__": {"x": 1}}').value)).toEqual(["__proto__"]);
  expect(Object.keys(parseText("a.yaml", "__proto__: {x: 1}").value)).toEqual(["__proto__"]);
});

test("nesting is taken up to the limit and refused past it", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(parseText("a.json", nested(LIMITS.depth)).ok).toBe(true);
  expect(faultOf(nested(LIMITS.depth + 1)).code).toBe("too-deep");
  expect(faultOf("[".repeat(1e6)).code).toBe("too-deep");
  expect(faultOf(nested(5000), "a.yaml").code).toBe("too-deep");
});

test("YAML aliases that multiply or never end are refused", () => {
  const levels = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);
  expect(faultOf(["k0: &k0 [x]", ...levels].join("\n"), "a.yaml").message).toContain("aliases");
  expect(faultOf("a: &a [*a]", "a.yaml").code).toBe("too-deep");
});

test.each([
  '{"credential": {"token": "tok_hidden_77",}}',
  "{credential: {token: 'tok_hidden_77'}}",
  '{"token": "tok_hidden_77": 1}',
  '{"card": {\n"holder": “tok_hidden_77”}}',
  '{"token": "tok_hidden_77", "token": "tok_hidden_77"}',
])("the line shown for %j keeps its secret", (text) => {
  expect(formatDiagnostic(faultOf(text))).not.toMatch(/hidden|77/);
});

describe("a stream", () => {
  async function read(bytes, size, lines) {
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const found = [];
    for await (const batch of parseStream("a", chunks(), lines)) {
      found.push(
        ...batch.map(({ line, parsed }) => [line, parsed.ok ? parsed.value : parsed.diagnostics[0].code]),
      );
    }
    return found;
  }

  test("gives the same lines in any encoding, line ending and chunk size", async () => {
    const encodings = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => utf16(`\ufeff${text}`),
    ];
    const forms = [
      fc.constantFrom(...encodings),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 40 }),
      fc.boolean(),
    ];
    await fc.assert(
      fc.asyncProperty(...forms, async (encode, ending, size, lines) => {
        expect(await read(encode(['{"a":"é🎁"}', "", "{,", "2"].join(ending)), size, lines)).toEqual([
          [1, { a: "é🎁" }],
          [3, "invalid-json"],
          [4, 2],
        ]);
      }),
      { seed: 1 },
    );
  });

  test("of lines refuses an indented document once, by its cause", async () => {
    await expect(read(Buffer.from("[\n  1\n]\n"), 64, true)).rejects.toThrow("indented JSON");
  });

  test("is one document unless its first line is whole", async () => {
    expect(await read(Buffer.from("[\n1\n]\n"), 2, false)).toEqual([[undefined, [1]]]);
    expect(await read(Buffer.from("1\n"), 2, false)).toEqual([[undefined, 1]]);
  });
});
