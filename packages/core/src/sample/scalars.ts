import { getMember, type Json } from "@ucp/protocol/json/value";
import type { SchemaObject } from "@ucp/standalone/json-schema/schema";
import { stringsLike } from "./pattern.js";

const FORMAT_SAMPLES: Record<string, readonly string[]> = {
  uri: ["https://example.com", "urn:example:1"],
  iri: ["https://example.com"],
  "uri-reference": ["https://example.com", "/path"],
  "uri-template": ["https://example.com/{id}"],
  "date-time": ["2026-01-01T00:00:00Z", "2026-01-01T00:00:00+01:00"],
  date: ["2026-01-01"],
  time: ["00:00:00Z"],
  duration: ["P1D"],
  email: ["name@example.com"],
  "idn-email": ["name@example.com"],
  hostname: ["example.com"],
  ipv4: ["192.0.2.1"],
  ipv6: ["2001:db8::1"],
  uuid: ["00000000-0000-4000-8000-000000000000"],
  "json-pointer": ["/path"],
  "relative-json-pointer": ["0/path"],
  byte: ["dGV4dA=="],
};

/** Words that common patterns match, and that read better than a string made from the pattern. */
const FAMILIAR = ["text", "com.example.name", "2026-01-01", "USD", "https://example.com"];
const UNUSUAL = ["other", "", "A", "1", "not valid!", "\\"];
const LONGEST = 100_000;

function numbersAt(parts: readonly SchemaObject[], ...keywords: string[]): number[] {
  return parts
    .flatMap((part) => keywords.map((keyword) => part[keyword]))
    .filter((one) => typeof one === "number");
}

export function highest(parts: readonly SchemaObject[], keyword: string): number {
  return Math.max(0, ...numbersAt(parts, keyword));
}

export function lowest(parts: readonly SchemaObject[], keyword: string): number {
  return Math.min(...numbersAt(parts, keyword));
}

/** The scalars that the schemas' authors give as examples. */
export function suggestedScalars(parts: readonly SchemaObject[]): Json[] {
  return parts
    .flatMap((part) => [...(part.examples ?? []), part.example, part.default])
    .filter((value) => typeof value === "string" || typeof value === "number" || typeof value === "boolean");
}

/** Strings worth trying, the most natural first. */
export function* stringCandidates(parts: readonly SchemaObject[]): Generator<string> {
  const least = highest(parts, "minLength");
  const most = lowest(parts, "maxLength");
  if (least > LONGEST) return;
  for (const text of unsizedStrings(parts)) {
    if (text.length > most) yield text.slice(0, most);
    else if (text.length >= least) yield text;
    else {
      yield text.padEnd(least, text.at(-1) ?? "a");
      yield text.padStart(least, text[0] ?? "a");
      if (text.includes("://")) yield `${text}/`.padEnd(least, "a");
    }
  }
}

function* unsizedStrings(parts: readonly SchemaObject[]): Generator<string> {
  for (const { format = "" } of parts) yield* getMember(FORMAT_SAMPLES, format) ?? [];
  yield* FAMILIAR;
  const patterns = parts.flatMap(({ pattern }) => pattern ?? []);
  for (const pattern of patterns) yield* stringsLike(pattern);
  yield* UNUSUAL;
  const shortest = patterns.flatMap((pattern) => stringsLike(pattern).slice(0, 1));
  // A pattern without anchors leaves room on either side, and for the other patterns.
  for (const text of shortest) yield* [`${text}!`, `!${text}`, `${text}a`, `${text}1`];
  yield* [shortest.join(""), shortest.toReversed().join("")];
  for (let serial = 2; serial < 20; serial++) yield `text${serial}`;
}

/** Numbers worth trying: small ones, then those at and near each bound. */
export function* numberCandidates(parts: readonly SchemaObject[]): Generator<number> {
  const bounds = numbersAt(parts, "minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum");
  const steps = numbersAt(parts, "multipleOf");
  if (steps.length > 1) steps.push(steps.reduce((product, step) => product * step));
  yield* [1, 0, 2, -1];
  for (const step of [...steps, 1, 0.5]) {
    for (const bound of [...bounds, 0]) {
      for (const offset of [0, 1, -1, 2, -2, 3, -3]) {
        yield rounded((Math.round(bound / step) + offset) * step);
      }
    }
  }
  for (const low of bounds) for (const high of bounds) yield (low + high) / 2;
  for (let value = 4; value < 20; value++) yield value;
}

/** Three tenths, not 0.30000000000000004. Adding zero turns a negative zero into zero. */
function rounded(value: number): number {
  return (Number.isInteger(value) ? value : Number(value.toPrecision(15))) + 0;
}
