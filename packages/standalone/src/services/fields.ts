import { erratumNote } from "@ucp/protocol/errata/note";
import { setMember } from "@ucp/protocol/json/value";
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

// `Headers` throws when it is asked for any other.
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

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
  const valuesOf = readerOf(part, given);
  const read: Record<string, unknown> = {};
  for (const field of declared) {
    const { name, erratum } = field;
    const values = valuesOf(name);
    if (!values?.length) {
      if (!field.required || (errata && erratum)) continue;
      const message = `This is required.${erratum ? erratumNote(erratum) : ""}`;
      issues.push({ path: [part, name], code: "required", message });
    } else if (values.length > 1 && field.separator === undefined) {
      issues.push({ path: [part, name], code: "type", message: "Must be given only once." });
    } else {
      const value = decodeField(field, values);
      if (field.rule) checkUnder([part, name], checkerOf(field.rule), value, issues);
      setMember(read, name, value);
    }
  }
  return read;
}

function readerOf(part: string, given: Fields | undefined): (name: string) => unknown[] | undefined {
  // To list a request's headers costs far more than to ask for a few.
  if (typeof Headers === "function" && given instanceof Headers) {
    return (name) => {
      if (name === "set-cookie") return given.getSetCookie();
      const value = HEADER_NAME.test(name) ? given.get(name) : null;
      return value === null ? undefined : [value];
    };
  }
  const byName = new Map<string, unknown[]>();
  for (const [spelled, value] of entriesOf(given)) {
    const name = part === "headers" ? spelled.toLowerCase() : spelled;
    const values = byName.get(name) ?? [];
    for (const one of Array.isArray(value) ? value : [value]) if (one != null) values.push(one);
    byName.set(name, values);
  }
  return (name) => byName.get(name);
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
