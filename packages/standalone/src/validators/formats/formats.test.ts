import { compileValidator } from "@ucp/core/internal/validate/index";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isFullDateTime, isPlainDateTime } from "./time.js";
import { isFullUri, isPlainUri, isUri } from "./uri.js";

const RUNS = { seed: 3339, numRuns: 5000 };

test.each<[format: string, valid: string[], invalid: string[]]>([
  [
    "date-time",
    ["2026-04-08T10:00:00Z", "2024-02-29t10:00:00.5+01:00", "2016-12-31T15:59:60-08:00"],
    [
      "2026-04-08T10:00:00+0100",
      "2026-04-08 10:00:00Z",
      "2026-04-08T10:00:00",
      "2026-02-29T10:00:00Z",
      "2026-04-08T10:00:60Z",
      "2026-04-08T10:00:00Z\n",
    ],
  ],
  ["date", ["2000-02-29", "2026-08-31"], ["1900-02-29", "2026-09-31", "2026-4-8"]],
  ["time", ["23:59:60Z", "00:29:60+00:30"], ["24:00:00Z", "10:00:00"]],
  ["duration", ["P1Y2M3DT4H", "PT36H", "P2W"], ["P", "PT", "P1DT", "P1Y2W", "P1H"]],
  [
    "uri",
    ["https://shop.example:8443/a%20b?c#d", "mailto:a@b.example", "http://[::1]/", "urn:x:1"],
    [
      "/terms",
      "https://shop.example/a b",
      "https://shop.example/%2",
      "https://shop.example:x/",
      "http://é.example",
    ],
  ],
  ["uri-reference", ["", "../a", "//host/a", "#f"], [":a", "a#b#c", "\\a"]],
  ["iri", ["https://é.example/ü"], ["/ü", "https://é.example/a b"]],
  ["uri-template", ["https://a.example/{id}{?q,page:3}"], ["https://a.example/{id", "{}", "{a,}"]],
  ["email", ["a.b+c@shop.example", '"a b"@[10.0.0.1]'], ["a..b@shop.example", "a@", "a@-shop.example"]],
  ["hostname", ["shop.example", "a"], ["", "-a.example", "a..example", `${"a".repeat(64)}.example`]],
  ["ipv4", ["192.0.2.1"], ["192.0.2", "192.0.2.01", "192.0.2.256", "192.0.2.1."]],
  ["ipv6", ["::", "2001:db8::1", "::ffff:192.0.2.1"], ["1::2::3", "1:2:3:4:5:6:7", "192.0.2.1", ":1::"]],
  ["uuid", ["0b6d8f0e-3c1a-4e7b-9a52-7d1f0c2e4b68"], ["0b6d8f0e3c1a4e7b9a527d1f0c2e4b68"]],
  ["json-pointer", ["", "/a~1b/0"], ["a", "/a~"]],
  ["relative-json-pointer", ["0", "2/a", "1#"], ["", "/a", "01"]],
  ["regex", ["^a+$"], ["(", "\\A"]],
])("%s follows its RFC", (format, valid, invalid) => {
  const { is } = compileValidator({ format }, () => true);
  expect([...valid, ...invalid].filter(is)).toEqual(valid);
});

test("a format is only an annotation if it is unknown or formats are off", () => {
  expect(compileValidator({ format: "toString" }, () => true).is("a")).toBe(true);
  expect(compileValidator({ format: "uri" }, () => true, { formats: false }).is("a")).toBe(true);
});

test("a data: URI of ten megabytes is valid", () => {
  expect(isUri(`data:text/plain,${"a%20".repeat(2_500_000)}`)).toBe(true);
});

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(""));
const upTo = (most: number) => fc.nat(most).map((number) => String(number).padStart(2, "0"));

test("the cheap URI test accepts nothing that the full one refuses, and the full one agrees with Ajv", () => {
  const run = (units: string[]) => fc.string({ unit: oneOf(...units), maxLength: 6 });
  const uris = joined(
    oneOf("https://", "http://", "a://", "1://"),
    run([..."ab1.-_ "]),
    oneOf("/", "?", "#", "", ":80/", ":80#"),
    run([..."aF1/?#~'( \"\\<é\n", "%", "%2f"]),
  );
  let plain = 0;
  const property = fc.property(uris, (text) => {
    if (isPlainUri(text)) plain++;
    return (!isPlainUri(text) || isFullUri(text)) && isFullUri(text) === fullFormats.uri(text);
  });
  fc.assert(property, RUNS);
  expect(plain).toBeGreaterThan(50);
});

test("the cheap date-time test accepts nothing that the full one refuses, and the full one agrees with Ajv", () => {
  const times = joined(
    oneOf("1900-", "2000-", "2024-", "2026-"),
    upTo(13),
    oneOf("-"),
    upTo(32),
    oneOf("T", "t"),
    upTo(23),
    oneOf(":"),
    upTo(59),
    oneOf(":"),
    upTo(61),
    oneOf("", ".25", "."),
    oneOf("Z", "z", "", "+01:00", "-23:59", "+24:00"),
  );
  let plain = 0;
  const property = fc.property(times, (text) => {
    if (isPlainDateTime(text)) plain++;
    const isValid = isFullDateTime(text);
    return (!isPlainDateTime(text) || isValid) && isValid === fullFormats["date-time"].validate(text);
  });
  fc.assert(property, RUNS);
  expect(plain).toBeGreaterThan(50);
});
