import { erratumNote } from "@ucp/protocol/errata/note";
import type { Fields, Issue } from "./api.js";
import { type Checker, checkUnder, type Rule } from "./rules.js";

/** How a parameter's text becomes a value. */
export type Decoding = "text" | "number" | "boolean" | "json";

export interface Field {
  readonly name: string;
  readonly required: boolean;
  /** The erratum that makes it optional. */
  readonly erratum?: string;
  readonly rule?: Rule;
  readonly decoding?: Decoding;
  /** Set for an array: the text between its items, or "" if each item repeats the parameter. */
  readonly separator?: string;
}

export function entriesOf(fields: Fields | undefined): (readonly [string, unknown])[] {
  if (fields === undefined) return [];
  return Symbol.iterator in fields
    ? [...(fields as Iterable<readonly [string, unknown]>)]
    : Object.entries(fields);
}

/** Decodes and checks the declared fields of one part of a message, and adds to `issues`. */
export function readFields(
  part: string,
  declared: readonly Field[],
  given: Fields | undefined,
  checkerOf: (rule: Rule) => Checker,
  issues: Issue[],
  errata = false,
): Record<string, unknown> {
  if (declared.length === 0) return {};
  const byName = new Map<string, unknown[]>();
  for (const [spelled, value] of entriesOf(given)) {
    const name = part === "headers" ? spelled.toLowerCase() : spelled;
    const values = byName.get(name) ?? [];
    for (const one of Array.isArray(value) ? value : [value]) if (one != null) values.push(one);
    byName.set(name, values);
  }
  const read = declared.flatMap((field) => {
    const values = byName.get(field.name) ?? [];
    if (values.length === 0 && !field.required) return [];
    const path = [part, field.name];
    if (values.length === 0) {
      const { erratum } = field;
      const message = `This is required.${erratum ? erratumNote(erratum) : ""}`;
      if (!(errata && erratum)) issues.push({ path, code: "required", message });
      return [];
    }
    if (values.length > 1 && field.separator === undefined) {
      issues.push({ path, code: "type", message: "Must be given only once." });
      return [];
    }
    const value = decodeField(field, values);
    if (field.rule) checkUnder(path, checkerOf(field.rule), value, issues);
    return [[field.name, value] as const];
  });
  return Object.fromEntries(read);
}

function decodeField({ decoding = "text", separator }: Field, values: readonly unknown[]): unknown {
  if (separator === undefined) return decode(values[0], decoding);
  const items = values.flatMap((value) =>
    separator !== "" && typeof value === "string"
      ? value.split(separator).map((item) => item.trim())
      : [value],
  );
  return items.map((item) => decode(item, decoding));
}

/** Text that does not convert stays text, so that the schema refuses it. */
function decode(value: unknown, decoding: Decoding): unknown {
  if (typeof value !== "string" || decoding === "text") return value;
  try {
    const parsed: unknown = JSON.parse(value);
    return decoding === "json" || typeof parsed === decoding ? parsed : value;
  } catch {
    return value;
  }
}

export function cookiesIn(headers: Fields | undefined): [string, string][] {
  return entriesOf(headers)
    .flatMap(([name, value]) => (name.toLowerCase() === "cookie" ? `${value}`.split(";") : []))
    .filter((pair) => pair.includes("="))
    .map((pair) => [pair.slice(0, pair.indexOf("=")).trim(), pair.slice(pair.indexOf("=") + 1).trim()]);
}
